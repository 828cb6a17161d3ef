/** The server behind {@code offstage ui}. The page itself is in this package's resources. */
@NullMarked
package dev.offstage.cli.ui;

import org.jspecify.annotations.NullMarked;

/** Groups of options, and how their text becomes a request. */
@NullMarked
package dev.offstage.cli.flags;

import org.jspecify.annotations.NullMarked;

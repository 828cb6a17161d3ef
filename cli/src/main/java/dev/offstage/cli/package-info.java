/** The {@code offstage} command, with a class for each subcommand. Not API. */
@NullMarked
package dev.offstage.cli;

import org.jspecify.annotations.NullMarked;

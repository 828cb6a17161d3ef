/** Writes to a terminal or a pipe, and keeps an agent's text from controlling either. Not API. */
@NullMarked
package dev.offstage.cli.terminal;

import org.jspecify.annotations.NullMarked;

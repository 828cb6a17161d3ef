/** The built-in agent as a turn sees it: a process in the sandbox, and the lines of its log. */
@NullMarked
package dev.offstage.internal.builtin;

import org.jspecify.annotations.NullMarked;

/** The built-in agent's loop, which runs outside the sandbox, and the ways to start it. */
@NullMarked
package dev.offstage.internal.builtin.worker;

import org.jspecify.annotations.NullMarked;

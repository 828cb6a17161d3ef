/** The built-in agent's loop, which runs outside the sandbox, and the ways to start it. Not API. */
@NullMarked
package dev.offstage.worker;

import org.jspecify.annotations.NullMarked;

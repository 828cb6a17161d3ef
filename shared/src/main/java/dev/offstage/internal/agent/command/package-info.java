/** Command turns: the caller's own command in an agent's place. */
@NullMarked
package dev.offstage.internal.agent.command;

import org.jspecify.annotations.NullMarked;

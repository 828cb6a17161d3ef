/** Claude Code. */
@NullMarked
package dev.offstage.internal.agent.claude;

import org.jspecify.annotations.NullMarked;

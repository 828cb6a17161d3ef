/** Claude Code. Not API. */
@NullMarked
package dev.offstage.agent.claude;

import org.jspecify.annotations.NullMarked;

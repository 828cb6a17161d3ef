/** OpenCode. Not API. */
@NullMarked
package dev.offstage.agent.opencode;

import org.jspecify.annotations.NullMarked;

/** OpenCode. */
@NullMarked
package dev.offstage.internal.agent.opencode;

import org.jspecify.annotations.NullMarked;

/** OpenAI's Codex CLI. */
@NullMarked
package dev.offstage.internal.agent.codex;

import org.jspecify.annotations.NullMarked;

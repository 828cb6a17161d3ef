/** OpenAI's Codex CLI. Not API. */
@NullMarked
package dev.offstage.agent.codex;

import org.jspecify.annotations.NullMarked;

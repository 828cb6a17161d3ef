/** Google's Gemini CLI. Not API. */
@NullMarked
package dev.offstage.agent.gemini;

import org.jspecify.annotations.NullMarked;

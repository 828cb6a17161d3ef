/** Google's Gemini CLI. */
@NullMarked
package dev.offstage.internal.agent.gemini;

import org.jspecify.annotations.NullMarked;

/** What the launches and parsers of the agent CLIs have in common. */
@NullMarked
package dev.offstage.internal.agent.support;

import org.jspecify.annotations.NullMarked;

/** What the launches and parsers of the agent CLIs have in common. Not API. */
@NullMarked
package dev.offstage.agent.support;

import org.jspecify.annotations.NullMarked;

/** The Pi coding agent. Not API. */
@NullMarked
package dev.offstage.agent.pi;

import org.jspecify.annotations.NullMarked;

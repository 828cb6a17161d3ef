/** The Pi coding agent. */
@NullMarked
package dev.offstage.internal.agent.pi;

import org.jspecify.annotations.NullMarked;

/** An agent that needs no model. */
@NullMarked
package dev.offstage.internal.agent.mock;

import org.jspecify.annotations.NullMarked;

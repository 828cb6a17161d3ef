/** An agent that needs no model. */
@NullMarked
package dev.offstage.agent.mock;

import org.jspecify.annotations.NullMarked;

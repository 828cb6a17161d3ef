/** The list of agents. */
@NullMarked
package dev.offstage.internal.agent.catalog;

import org.jspecify.annotations.NullMarked;

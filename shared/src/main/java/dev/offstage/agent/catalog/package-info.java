/** The list of agents. Not API. */
@NullMarked
package dev.offstage.agent.catalog;

import org.jspecify.annotations.NullMarked;

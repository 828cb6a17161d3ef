/** Goose. Not API. */
@NullMarked
package dev.offstage.agent.goose;

import org.jspecify.annotations.NullMarked;

/** Goose. */
@NullMarked
package dev.offstage.internal.agent.goose;

import org.jspecify.annotations.NullMarked;

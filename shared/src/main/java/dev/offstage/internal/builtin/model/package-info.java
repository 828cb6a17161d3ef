/** Streaming clients for the model APIs that the built-in agent speaks. */
@NullMarked
package dev.offstage.internal.builtin.model;

import org.jspecify.annotations.NullMarked;

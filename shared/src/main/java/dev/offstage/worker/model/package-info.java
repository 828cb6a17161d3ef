/** Streaming clients for the two model APIs that the built-in agent speaks. Not API. */
@NullMarked
package dev.offstage.worker.model;

import org.jspecify.annotations.NullMarked;

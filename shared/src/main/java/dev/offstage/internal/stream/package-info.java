/** Turns a log's bytes into events, from any cursor, without I/O. */
@NullMarked
package dev.offstage.internal.stream;

import org.jspecify.annotations.NullMarked;

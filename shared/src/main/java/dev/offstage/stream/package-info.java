/** Turns a log's bytes into events, from any cursor, without I/O. Not API. */
@NullMarked
package dev.offstage.stream;

import org.jspecify.annotations.NullMarked;

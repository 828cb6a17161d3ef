/** A function's life in Lambda: its priming and its log line. */
@NullMarked
package dev.offstage.functions.internal.runtime;

import org.jspecify.annotations.NullMarked;

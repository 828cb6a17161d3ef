/** Reads Lambda's three event shapes, and answers in kind. */
@NullMarked
package dev.offstage.functions.internal.event;

import org.jspecify.annotations.NullMarked;

/** Helpers that Offstage's own modules share. */
@NullMarked
package dev.offstage.internal.util;

import org.jspecify.annotations.NullMarked;

/** Recognises secret values in text without holding them, and masks them. No I/O. */
@NullMarked
package dev.offstage.internal.mask;

import org.jspecify.annotations.NullMarked;

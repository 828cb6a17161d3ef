/** Which sandbox holds which session. */
@NullMarked
package dev.offstage.internal.index;

import org.jspecify.annotations.NullMarked;

/** Which sandbox holds which session. Not API: it may change in any release. */
@NullMarked
package dev.offstage.index;

import org.jspecify.annotations.NullMarked;

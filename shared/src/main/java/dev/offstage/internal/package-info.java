/** Helpers that Offstage's own modules share. Not API: they may change in any release. */
@NullMarked
package dev.offstage.internal;

import org.jspecify.annotations.NullMarked;

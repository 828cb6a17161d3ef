/** Runs coding agents in the background of a sandbox. Start at {@link dev.offstage.Offstage}. */
@NullMarked
package dev.offstage;

import org.jspecify.annotations.NullMarked;

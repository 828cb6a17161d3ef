/** Judges a shell command by its text alone, and rewrites it so that it can only mean that. */
@NullMarked
package dev.offstage.internal.policy.gate;

import org.jspecify.annotations.NullMarked;

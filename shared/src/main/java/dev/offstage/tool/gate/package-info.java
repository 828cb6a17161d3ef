/**
 * Judges a shell command by its text alone, and rewrites it so that it can only mean that. Not API.
 */
@NullMarked
package dev.offstage.tool.gate;

import org.jspecify.annotations.NullMarked;

/** A place that has files and runs commands. */
@NullMarked
package dev.offstage.sandbox;

import org.jspecify.annotations.NullMarked;

/** Turns, statuses and lists, for a person to read. */
@NullMarked
package dev.offstage.cli.view;

import org.jspecify.annotations.NullMarked;

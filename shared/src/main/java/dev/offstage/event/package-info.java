/** What a turn reports, in the same form for every agent. */
@NullMarked
package dev.offstage.event;

import org.jspecify.annotations.NullMarked;

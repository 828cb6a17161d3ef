/** Sandboxes as folders on this machine. */
@NullMarked
package dev.offstage.internal.backend.local;

import org.jspecify.annotations.NullMarked;

/** Where sandboxes come from. */
@NullMarked
package dev.offstage.internal.backend;

import org.jspecify.annotations.NullMarked;

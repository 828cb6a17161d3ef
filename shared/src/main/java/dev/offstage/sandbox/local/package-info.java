/** This machine as a sandbox: a convenience, not a wall. */
@NullMarked
package dev.offstage.sandbox.local;

import org.jspecify.annotations.NullMarked;

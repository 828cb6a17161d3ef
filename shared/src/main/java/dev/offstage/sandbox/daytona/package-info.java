/** Sandboxes on Daytona, over its REST API. Start at {@code Daytona}. */
@NullMarked
package dev.offstage.sandbox.daytona;

import org.jspecify.annotations.NullMarked;

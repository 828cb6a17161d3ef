/** The closed list of ways in which a call can fail. */
@NullMarked
package dev.offstage.error;

import org.jspecify.annotations.NullMarked;

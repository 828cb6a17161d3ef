/** What the state machine asks of the functions. */
@NullMarked
package dev.offstage.functions.internal.workflow;

import org.jspecify.annotations.NullMarked;

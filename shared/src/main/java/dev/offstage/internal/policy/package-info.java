/** What a call may do: run, be refused, or wait for an approval. */
@NullMarked
package dev.offstage.internal.policy;

import org.jspecify.annotations.NullMarked;

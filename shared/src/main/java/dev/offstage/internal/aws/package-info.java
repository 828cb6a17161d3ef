/** Calls to AWS over the shared HTTP client. It needs the optional SDK dependency. */
@NullMarked
package dev.offstage.internal.aws;

import org.jspecify.annotations.NullMarked;

/** The one HTTP client, and how calls on it are retried. */
@NullMarked
package dev.offstage.internal.http;

import org.jspecify.annotations.NullMarked;

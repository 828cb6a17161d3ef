/** The one HTTP client, and how calls on it are retried. Not API: it may change in any release. */
@NullMarked
package dev.offstage.http;

import org.jspecify.annotations.NullMarked;

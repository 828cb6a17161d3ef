/**
 * Calls to AWS over the shared HTTP client. It needs the optional SDK dependency. Not API: it may
 * change in any release.
 */
@NullMarked
package dev.offstage.aws;

import org.jspecify.annotations.NullMarked;

/** Daytona's REST API, behind the library's {@code Daytona} and the functions alike. */
@NullMarked
package dev.offstage.internal.backend.daytona;

import org.jspecify.annotations.NullMarked;

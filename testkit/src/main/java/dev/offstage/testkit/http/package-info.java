/** A loopback HTTP server with a request log and named faults, on which the stand-ins are built. */
@NullMarked
package dev.offstage.testkit.http;

import org.jspecify.annotations.NullMarked;

/** How the client reaches the routes: in this process, or over HTTP. */
@NullMarked
package dev.offstage.internal.client;

import org.jspecify.annotations.NullMarked;

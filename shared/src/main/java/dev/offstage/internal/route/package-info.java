/** The routes as JSON in and JSON out, for the handlers and the in-process client. */
@NullMarked
package dev.offstage.internal.route;

import org.jspecify.annotations.NullMarked;

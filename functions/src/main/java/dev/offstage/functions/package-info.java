/** The Lambda handlers: an event in, one call on the core, a reply in kind. */
@NullMarked
package dev.offstage.functions;

import org.jspecify.annotations.NullMarked;

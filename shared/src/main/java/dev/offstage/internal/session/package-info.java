/** How sessions are kept and run. */
@NullMarked
package dev.offstage.internal.session;

import org.jspecify.annotations.NullMarked;

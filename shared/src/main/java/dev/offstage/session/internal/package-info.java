/** How sessions are kept and run. Not API: it may change in any release. */
@NullMarked
package dev.offstage.session.internal;

import org.jspecify.annotations.NullMarked;

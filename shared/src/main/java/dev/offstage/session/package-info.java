/** A session is one conversation with one agent in one sandbox, kept in that sandbox's files. */
@NullMarked
package dev.offstage.session;

import org.jspecify.annotations.NullMarked;

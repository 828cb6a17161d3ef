/** What the handlers and the command line call: sessions found by id alone. */
@NullMarked
package dev.offstage.internal.service;

import org.jspecify.annotations.NullMarked;

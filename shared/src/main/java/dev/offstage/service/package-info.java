/** What the handlers and the command line call: sessions found by id alone. Not API. */
@NullMarked
package dev.offstage.service;

import org.jspecify.annotations.NullMarked;

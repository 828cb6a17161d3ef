/** Finds a back end by its name. */
@NullMarked
package dev.offstage.internal.backend.catalog;

import org.jspecify.annotations.NullMarked;

/** The JSON Schema of a turn's answer. Nothing here is loaded for a turn that has none. */
@NullMarked
package dev.offstage.internal.schema;

import org.jspecify.annotations.NullMarked;

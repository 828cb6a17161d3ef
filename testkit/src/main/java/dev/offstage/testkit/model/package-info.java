/** A model API that plays a script, so that real agents can be run without a model. */
@NullMarked
package dev.offstage.testkit.model;

import org.jspecify.annotations.NullMarked;

/** A stand-in for Daytona that really runs commands, and has the real service's traps. */
@NullMarked
package dev.offstage.testkit.daytona;

import org.jspecify.annotations.NullMarked;

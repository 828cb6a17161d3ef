/** Tries the whole path to an agent, step by step. */
@NullMarked
package dev.offstage.cli.doctor;

import org.jspecify.annotations.NullMarked;

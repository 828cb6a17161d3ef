/** An agent is data and two pure functions: how to launch it, and what a line means. */
@NullMarked
package dev.offstage.internal.agent;

import org.jspecify.annotations.NullMarked;

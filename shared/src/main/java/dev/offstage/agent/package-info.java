/** An agent is data and two pure functions: how to launch it, and what a line means. Not API. */
@NullMarked
package dev.offstage.agent;

import org.jspecify.annotations.NullMarked;

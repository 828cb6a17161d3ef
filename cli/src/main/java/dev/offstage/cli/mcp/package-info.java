/** The server behind {@code offstage mcp}: the protocol, its tools, and what a model may ask. */
@NullMarked
package dev.offstage.cli.mcp;

import org.jspecify.annotations.NullMarked;

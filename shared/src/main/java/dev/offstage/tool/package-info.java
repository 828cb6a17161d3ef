/** The read, grep, bash, write and edit tools, which reach a sandbox only through its interface. */
@NullMarked
package dev.offstage.tool;

import org.jspecify.annotations.NullMarked;

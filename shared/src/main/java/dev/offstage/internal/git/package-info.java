/** All that Offstage does with git: clone, baseline, diff, push, and git under guard. */
@NullMarked
package dev.offstage.internal.git;

import org.jspecify.annotations.NullMarked;

/** Stand-ins for a git server and for GitHub. */
@NullMarked
package dev.offstage.testkit.git;

import org.jspecify.annotations.NullMarked;

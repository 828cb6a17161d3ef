/** The pinned outside programs that {@code *RealIT} tests run, cut off from the network. */
@NullMarked
package dev.offstage.testkit.real;

import org.jspecify.annotations.NullMarked;

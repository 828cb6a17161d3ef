/** The benchmarks: a class for each row of docs/performance.md, run against the stand-ins. */
@NullMarked
package dev.offstage.bench;

import org.jspecify.annotations.NullMarked;

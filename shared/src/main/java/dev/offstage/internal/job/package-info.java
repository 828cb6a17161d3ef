/** Background jobs in any sandbox: processes, files and offsets, with no idea of agents. */
@NullMarked
package dev.offstage.internal.job;

import org.jspecify.annotations.NullMarked;

/**
 * Background jobs in any sandbox: processes, files and offsets, with no idea of agents. Not API.
 */
@NullMarked
package dev.offstage.job;

import org.jspecify.annotations.NullMarked;

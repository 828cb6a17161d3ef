/** Write-once answers to the calls that wait for one. Not API. */
@NullMarked
package dev.offstage.approval;

import org.jspecify.annotations.NullMarked;

/** Stands in for API Gateway and Lambda, around the real handlers. */
@NullMarked
package dev.offstage.cli.serve;

import org.jspecify.annotations.NullMarked;

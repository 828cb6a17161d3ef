/** Stand-ins for the AWS services that Offstage calls. */
@NullMarked
package dev.offstage.testkit.aws;

import org.jspecify.annotations.NullMarked;

/** One client for every route, in this process or against a deployed stack. */
@NullMarked
package dev.offstage.client;

import org.jspecify.annotations.NullMarked;

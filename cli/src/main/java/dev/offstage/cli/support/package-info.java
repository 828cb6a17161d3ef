/** What every command needs: its surroundings, its failures, and the command line's own words. */
@NullMarked
package dev.offstage.cli.support;

import org.jspecify.annotations.NullMarked;

package dev.offstage.cli;

/** A command whose options picocli has filled in. */
interface Subcommand {
  /** Does the work, and returns the exit code. */
  int run();
}

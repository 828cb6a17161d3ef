package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.error.OffstageException;

/** Removes what a command made for its own use, however the command ends: Ctrl-C included. */
final class CleanUp implements AutoCloseable {
  private final Runnable removal;
  private final Console console;
  private final Thread hook = new Thread(this::remove, "offstage-clean-up");

  CleanUp(Runnable removal, Console console) {
    this.removal = removal;
    this.console = console;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      // The hook is doing the same.
    }
  }

  private void remove() {
    try {
      removal.run();
    } catch (OffstageException e) {
      console.say(Console.Tone.ERROR, "Could not clear up: " + e.detail());
    }
  }
}

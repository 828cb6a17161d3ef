package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;

/** While it is open, a signal that ends this process first says how to get back to the turn. */
final class Detachment implements AutoCloseable {
  private final Thread hook;
  private volatile String state = "Detached. The turn may have started; if so, it goes on.";

  Detachment(Console console, String sessionId) {
    hook = new Thread(() -> console.close(state + "\n" + Hints.comeBackOrCancel(sessionId)));
    Runtime.getRuntime().addShutdownHook(hook);
  }

  void turnHasStarted() {
    state = "Detached. The turn goes on in the background.";
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ignored) {
      // The signal came first, and the hook is running.
    }
  }
}

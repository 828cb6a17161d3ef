package dev.offstage.cli;

import dev.offstage.cli.terminal.Console;
import dev.offstage.error.OffstageException;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;

/** Lets a signal that ends this process first say how to get back to the turn. */
final class Detachment {
  private static final long SIGNAL_DELAY_MILLIS = 300;

  private final Thread hook;
  private volatile String state = "Detached. The turn may have started; if so, it goes on.";

  Detachment(Console console, String sessionId) {
    hook = new Thread(() -> console.close(state + "\n" + Hints.comeBackOrCancel(sessionId)));
  }

  void turnHasStarted() {
    state = "Detached. The turn goes on in the background.";
  }

  /** Runs the part of a command during which a turn may be under way. */
  int during(IntSupplier work) {
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      return work.getAsInt();
    } catch (OffstageException e) {
      awaitSignal();
      throw e;
    } finally {
      removeHook();
    }
  }

  /** Ctrl-C also kills a local call's shell, and that failure can arrive before the signal. */
  private static void awaitSignal() {
    try {
      Thread.sleep(SIGNAL_DELAY_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** If the signal came first, this waits for the hook, whose words must be the last. */
  private void removeHook() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The JVM halts, with the signal's exit code, as soon as the hook has run.
      new Semaphore(0).acquireUninterruptibly();
    }
  }
}

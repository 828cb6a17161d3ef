package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.client.TurnHandle;
import dev.offstage.error.OffstageException;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;

/** Lets a signal that ends this process first say how to get back to the turn. */
public final class Detachment {
  private static final long SIGNAL_DELAY_MILLIS = 300;
  private static final String STARTED = "Detached. The turn goes on in the background.";

  private final Console console;
  private final Thread hook;
  private final String wayBack;
  private volatile String state = "Detached. The turn may have started; if so, it goes on.";

  public Detachment(Invocation invocation, String sessionId) {
    console = invocation.console();
    wayBack = invocation.hints().comeBackOrCancel(sessionId);
    hook = new Thread(() -> console.close(state + "\n" + wayBack));
  }

  public void turnHasStarted() {
    state = STARTED;
  }

  /** For a command that would itself have started what comes after the turn. */
  public void stepsWillBeLost() {
    state = STARTED + " No check, repair or push will follow it.";
  }

  /** Leaves a turn that has just started, as {@code --detach} asks. Returns the exit code. */
  public int leave(TurnHandle turn, boolean json) {
    console.say(Tone.QUIET, wayBack);
    ObjectNode reply = turn.startReply();
    if (json && reply != null) {
      console.printJson(reply.retain("sessionId", "sandboxId", "turnId", "runPhase", "cursor"));
    } else {
      console.print(turn.session().id() + "\n");
    }
    return ExitCodes.DONE;
  }

  /** Runs the part of a command during which a turn may be under way. */
  public int during(IntSupplier work) {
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

package dev.offstage.internal.builtin.worker;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * The library's workers. They are threads, because no other process could reach a sandbox that the
 * caller has implemented. They are no daemons, so a JVM outlasts the turns that it drives.
 */
public final class WorkerThreads {
  private static final int MAX_ATTEMPTS = 5;

  private WorkerThreads() {}

  /** Starts a worker for each turn id that it is given. */
  public static Consumer<String> in(String sessionId, Sandbox sandbox) {
    return turnId -> {
      Thread thread = new Thread(() -> work(sandbox, sessionId, turnId), "offstage-worker");
      thread.setDaemon(false);
      thread.start();
    };
  }

  private static void work(Sandbox sandbox, String sessionId, String turnId) {
    Worker worker = new Worker(sandbox, sessionId, turnId, Environment.system()::get);
    Backoff backoff = new Backoff(Duration.ofSeconds(2), Duration.ofMinutes(1), Deadline.none());
    for (int attempt = 1; ; attempt++) {
      try {
        worker.run(Deadline.none());
        return;
      } catch (OffstageException e) {
        if (attempt == MAX_ATTEMPTS || !backoff.pause()) {
          throw e;
        }
      }
    }
  }
}

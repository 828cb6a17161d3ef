package dev.offstage.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Many slow mock turns at once, each polled every second; and what one idle turn costs. */
final class LoadRow implements Row {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  /**
   * Polls queue for these, and the wait counts in their time. Each open connection slows every
   * process that the stand-in starts, so without a limit an overload feeds itself.
   */
  private final Semaphore environments = new Semaphore(16, true);

  private final Samples pollMillis = new Samples();
  private final AtomicInteger errors = new AtomicInteger();

  /** One turn as its reader saw it, on the clock of {@link System#nanoTime}. */
  private record Followed(long started, long ended, List<Long> polls, boolean whole) {}

  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    List<Figure> figures = new ArrayList<>(idleTurn(rig));
    int sessions = rig.size(200, 2);
    // A word a second: a minute, and the time that it takes to start them all.
    int words = rig.size(100, 1);
    ExecutorService readers = Executors.newCachedThreadPool();
    List<Followed> turns = new ArrayList<>();
    try {
      List<Future<Followed>> running = new ArrayList<>();
      for (int session = 0; session < sessions; session++) {
        String prompt = prompt(session, words);
        running.add(readers.submit(() -> follow(rig.functions, prompt, 4 * words + 60)));
        Thread.sleep(101);
      }
      for (Future<Followed> turn : running) {
        turns.add(turn.get());
      }
    } finally {
      readers.shutdownNow();
    }

    long lastStart = turns.stream().mapToLong(Followed::started).max().orElseThrow();
    long firstEnd = turns.stream().mapToLong(Followed::ended).min().orElseThrow();
    double seconds = Math.max(1, firstEnd - lastStart) / 1e9;
    long polls =
        turns.stream()
            .flatMap(turn -> turn.polls().stream())
            .filter(began -> began >= lastStart && began < firstEnd)
            .count();
    long broken = turns.stream().filter(turn -> !turn.whole()).count();
    figures.addAll(
        List.of(
            Figure.of(sessions + " sessions all running for", seconds, "s").atLeast(60),
            Figure.of("Polls a second in that time", polls / seconds, "").against(sessions),
            Figure.of("Failed polls", errors.get(), "").atMost(0),
            Figure.of("Turns with an event lost or repeated", (double) broken, "").atMost(0),
            Figure.of("Poll time, median", pollMillis.median(), "ms"),
            Figure.of("Poll time, p99", pollMillis.percentile(99), "ms")));
    return figures;
  }

  private Followed follow(Functions functions, String prompt, int maxPolls)
      throws IOException, InterruptedException {
    ObjectNode request = Json.object().put("provider", "mock").put("model", "slow");
    JsonNode page = functions.call(LambdaFunction.START, request.put("prompt", prompt));
    long started = System.nanoTime();
    StringBuilder heard = new StringBuilder();
    List<Long> polls = new ArrayList<>();
    long due = started + SECOND;
    while (page.path("running").asBoolean(true) && polls.size() < maxPolls) {
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
      long began = System.nanoTime();
      polls.add(began);
      due = began + SECOND;
      environments.acquire();
      try {
        page = functions.poll(page, 0);
        heard.append(Functions.tokensOf(page));
      } catch (IllegalStateException refused) {
        errors.incrementAndGet();
        System.err.println(refused.getMessage());
      } finally {
        environments.release();
      }
      pollMillis.add(Samples.millisSince(began));
    }
    JsonNode events = page.path("events");
    boolean whole =
        prompt.contentEquals(heard)
            && page.path("runPhase").asText().equals("completed")
            && events.path(events.size() - 1).path("type").asText().equals("end");
    return new Followed(started, System.nanoTime(), polls, whole);
  }

  private static String prompt(int session, int words) {
    return IntStream.range(0, words)
        .mapToObj(word -> session + "." + word)
        .collect(Collectors.joining(" "));
  }

  /** The wrapper, its timer and that timer's sleep: all of ours that runs beside a silent agent. */
  private static List<Figure> idleTurn(Rig rig) throws IOException, InterruptedException {
    List<Long> ours = new ArrayList<>();
    double resident = 0;
    double proportional = 0;
    for (long pid : rig.daytona.sandbox(rig.liveTurn(1).sandboxId()).pids()) {
      String variables = Machine.read(pid + "/environ");
      if (variables.contains(".wrapper\0") || variables.contains(".timer\0")) {
        ours.add(pid);
        resident += Machine.megabytes(pid, "status", "VmRSS");
        proportional += Machine.megabytes(pid, "smaps_rollup", "Pss");
      }
    }
    Rig.check(ours.size() >= 2, "The turn's wrapper and timer were not found.");
    double cpuMillis = 0;
    for (long pid : ours) {
      cpuMillis -= Machine.cpuMillis(pid);
    }
    int idleMillis = rig.size(10_000, 100);
    Thread.sleep(idleMillis);
    for (long pid : ours) {
      cpuMillis += Machine.cpuMillis(pid);
    }
    return List.of(
        Figure.of("An idle turn's wrapper with its timer, resident", resident, "MB").under(5),
        Figure.of("The same, with shared pages divided among their users", proportional, "MB"),
        Figure.of("Their CPU time", 100 * cpuMillis / idleMillis, "% of a core").under(0.5));
  }
}

package dev.offstage.testkit.daytona;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** One sandbox of the stand-in. Its public methods look and act behind the client's back. */
public final class FakeSandbox {
  private static final Map<String, String> SETTLES_TO =
      Map.of(
          "creating", "started",
          "starting", "started",
          "restoring", "started",
          "stopping", "stopped",
          "archiving", "archived",
          "destroying", "destroyed");

  private final String id;
  private final Path home;
  private final ObjectNode record;
  private final Settings settings;
  private volatile String name;
  private volatile String state = "creating";
  private String settlesTo = "";
  private long settlesAt;
  private long activeAt;
  private int openCalls;
  private boolean daemonUp;
  private volatile int boots;
  private boolean proxyKnowsIt;
  private long proxiedAt;

  FakeSandbox(ObjectNode record, Path home, Settings settings) {
    this.id = record.path("id").asText();
    this.name = record.path("name").asText();
    this.record = record;
    this.home = home;
    this.settings = settings;
  }

  public String id() {
    return id;
  }

  public String name() {
    return name;
  }

  /** Its HOME and working directory. */
  public Path home() {
    return home;
  }

  /** Daytona's word for it, such as {@code started}. */
  public String state() {
    return state;
  }

  /** What the API says of it. */
  public synchronized ObjectNode describe() {
    return record
        .deepCopy()
        .put("name", name)
        .put("state", state)
        .put("desiredState", settlesTo.isEmpty() ? state : settlesTo);
  }

  /** Its live processes. */
  public List<Long> pids() {
    return Processes.of(Set.of(id)).stream().map(Processes.Entry::pid).toList();
  }

  /** Stops it at once: its processes get SIGKILL, and its files stay. */
  public void stop() {
    enter("stopped");
  }

  public void archive() {
    enter("archived");
  }

  public synchronized void fail(String reason) {
    record.put("errorReason", reason);
    enter("error");
  }

  public void delete() {
    enter("destroyed");
  }

  /** Kills every process while the state stays {@code started}, as running out of memory does. */
  public synchronized void killDaemon() {
    if (daemonUp) {
      daemonUp = false;
      boots++;
      Processes.kill(Set.of(id), process -> true);
    }
  }

  /** Ends a passing state, such as a slow creation, now. */
  public synchronized void settle() {
    String failure = settings.startFailure;
    if (settlesTo.equals("started") && failure != null) {
      fail(failure);
    } else if (!settlesTo.isEmpty()) {
      enter(settlesTo);
    }
  }

  /** As two minutes without a call do. It changes how archived and deleted are refused. */
  public synchronized void expireProxyCache() {
    proxyKnowsIt = false;
  }

  synchronized void begin(String passing, Duration length) {
    settlesTo = SETTLES_TO.getOrDefault(passing, state);
    settlesAt = System.nanoTime() + length.toNanos();
    state = passing;
    if (passing.equals("destroying")) {
      name = "DESTROYED_" + name + "_" + System.currentTimeMillis();
    }
    if (length.isZero()) {
      settle();
    }
    notifyAll();
  }

  private synchronized void enter(String settled) {
    if (settled.equals("started")) {
      daemonUp = true;
    } else {
      killDaemon();
    }
    if (settled.equals("destroyed")) {
      SystemShell.remove(home);
    }
    state = settled;
    settlesTo = "";
    touch();
    notifyAll();
  }

  /** A lifecycle call: start, stop, archive or delete. None is allowed in mid-change. */
  synchronized void change(String action) {
    if (state.equals("destroyed")) {
      throw new Refusal(404, "Sandbox with ID or name " + id + " not found");
    }
    if (state.equals("error") && !action.equals("delete")) {
      throw new Refusal(400, "Sandbox is in an errored state");
    }
    if (!settlesTo.isEmpty() && !(state.equals("archiving") && action.matches("start|delete"))) {
      throw new Refusal(409, "Sandbox state change in progress");
    }
    String next =
        switch (action + " " + state) {
          case "start started" -> "";
          case "start stopped", "start archiving" -> "starting";
          case "start archived" -> "restoring";
          case "stop started" -> minutes("autoDeleteInterval") == 0 ? "destroying" : "stopping";
          case "archive stopped" -> "archiving";
          case "snapshot started", "snapshot stopped" -> "snapshotting";
          default -> {
            if (!action.equals("delete")) {
              throw new Refusal(400, "Cannot " + action + " a sandbox that is " + state);
            }
            yield "destroying";
          }
        };
    if (!next.isEmpty()) {
      begin(next, settings.transitionTime);
    }
  }

  /** Holds a create or start call while the sandbox comes up, for a limited time. */
  synchronized void awaitStart() throws InterruptedException {
    long end = System.nanoTime() + settings.blockTime.toNanos();
    while (state.matches("creating|starting") && end - System.nanoTime() > 0) {
      long now = System.nanoTime();
      TimeUnit.NANOSECONDS.timedWait(this, Math.min(end - now, settlesAt - now));
      tick();
    }
    if (state.equals("error")) {
      throw new Refusal(400, "Sandbox failed to start: " + record.path("errorReason").asText());
    }
  }

  /** Runs the timers. They see toolbox calls and state changes, and never a running process. */
  synchronized void tick() {
    double idle = settings.minutesSince(activeAt);
    int stopAfter = minutes("autoStopInterval");
    int deleteAfter = minutes("autoDeleteInterval");
    if (!settlesTo.isEmpty()) {
      if (System.nanoTime() - settlesAt >= 0) {
        settle();
      }
    } else if (state.equals("started") && openCalls == 0 && stopAfter > 0 && idle > stopAfter) {
      change("stop");
    } else if (state.equals("stopped")) {
      // Only a stopped sandbox is deleted, and on a tie Daytona may archive it first.
      int archiveAfter = minutes("autoArchiveInterval");
      boolean deletes = deleteAfter >= 0 && deleteAfter < archiveAfter;
      if (idle > (deletes ? deleteAfter : archiveAfter)) {
        change(deletes ? "delete" : "archive");
      }
    }
  }

  synchronized void touch() {
    activeAt = System.nanoTime();
    record.put("lastActivityAt", Instant.now().toString());
  }

  /** Sets a timer, such as {@code autoPauseInterval}. */
  public synchronized void setMinutes(String timer, int minutes) {
    record.put(timer, minutes);
  }

  /** Sets a field of what the API says, such as {@code toolboxProxyUrl}. */
  public synchronized void set(String field, String value) {
    record.put(field, value);
  }

  private int minutes(String timer) {
    return record.path(timer).asInt();
  }

  /** Lets a toolbox call in, or refuses it with a status that does not tell the state. */
  synchronized void admit(boolean isActivity) {
    boolean cached = proxyKnowsIt && settings.minutesSince(proxiedAt) < 2;
    if (!cached) {
      if (state.equals("destroyed")) {
        throw ToolboxRoutes.badToken();
      } else if (state.equals("archived")) {
        throw new Refusal(400, "failed to get runner info: Sandbox " + id + " has no runner");
      }
      proxyKnowsIt = true;
      proxiedAt = System.nanoTime();
    }
    // The proxy reports activity at most once in 45 s.
    if (isActivity && settings.minutesSince(activeAt) > 0.75) {
      touch();
    }
    if (state.matches("creating|restoring|archived|destroyed")) {
      throw new Refusal(404, "sandbox container not found: No such container: " + id);
    } else if (!daemonUp) {
      throw state.equals("started")
          ? new Refusal(502, "")
          : new Refusal(400, "no IP address found. Is the Sandbox started?");
    }
    openCalls += isActivity ? 1 : 0;
  }

  synchronized void release(boolean isActivity) {
    if (isActivity) {
      openCalls--;
      if (settings.minutesSince(activeAt) > 0.8) {
        touch();
      }
    }
  }

  /** Changes whenever the daemon dies, which fails the calls that were open. */
  int boots() {
    return boots;
  }

  /** Under the lock, so that nothing starts after a stop has swept. */
  synchronized List<Process> spawn(List<ProcessBuilder> pipeline) throws IOException {
    if (!daemonUp) {
      throw new Refusal(502, "");
    }
    return ProcessBuilder.startPipeline(pipeline);
  }

  synchronized Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>(settings.env);
    record.path("env").properties().forEach(e -> variables.put(e.getKey(), e.getValue().asText()));
    variables.put("HOME", home.toString());
    variables.put(Processes.MARK, id);
    return variables;
  }

  @Override
  public String toString() {
    return name + " (" + state + ")";
  }
}

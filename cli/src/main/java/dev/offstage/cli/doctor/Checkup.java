package dev.offstage.cli.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.client.SessionHandle;
import dev.offstage.client.SessionSpec;
import dev.offstage.client.Task;
import dev.offstage.client.TurnHandle;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnOptions;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Takes one session of the mock agent through every kind of call, and then deletes it. */
public final class Checkup {
  private static final Duration TURN_LIMIT = Duration.ofMinutes(2);
  private static final TurnOptions BRIEF = TurnOptions.builder().timeout(TURN_LIMIT).build();
  private static final String WORD = "ready";
  private static final String FILE = "doctor.txt";

  private final Invocation invocation;
  private final Setup setup;
  private final Consumer<Finding> report;
  private final String sessionId = "doctor-" + Ids.random();
  private volatile boolean mayExist;

  public Checkup(Invocation invocation, Consumer<Finding> report) {
    this.invocation = invocation;
    this.setup = new Setup(invocation);
    this.report = report;
  }

  public void run() {
    boolean settled = step("settings", true, "Mend the setting that is named.", setup::describe);
    boolean admitted = step("keys", settled, setup.cureForKeys(), setup::checkKeys);
    boolean made = step("create", admitted, setup.cureForCreate(), this::create);
    String cure = setup.cureForSandbox();
    boolean started = step("start", made, cure, this::start);
    boolean polled = step("poll", started, cure, this::poll);
    boolean works = step("cancel", polled, cure, this::cancel);
    boolean git = step("git", works, setup.cureForMissing("git"), () -> shell("git --version"));
    step(
        "npm",
        works,
        setup.cureForMissing("Node.js with npm"),
        () -> "npm " + shell("npm --version"));
    boolean written = step("tool", works, cure, this::tool);
    step("diff", git && written, cure, this::diff);
    step(
        "delete",
        mayExist,
        invocation.hints().line("Try again", "delete", sessionId).strip(),
        this::clearUp);
  }

  /** Deletes the session, if one may have been made. */
  public String clearUp() {
    if (mayExist) {
      session().delete();
      mayExist = false;
    }
    return "nothing is left";
  }

  private boolean step(String name, boolean possible, String cure, Supplier<String> work) {
    if (!possible) {
      report.accept(new Finding(name, Finding.Result.SKIPPED, Duration.ZERO, "", null));
      return false;
    }
    invocation.console().waitingFor(name);
    long began = System.nanoTime();
    String detail;
    boolean ok = false;
    try {
      detail = work.get();
      ok = true;
    } catch (OffstageException | Failure e) {
      detail = String.valueOf(e.getMessage());
    }
    Duration time = Duration.ofNanos(System.nanoTime() - began);
    report.accept(
        new Finding(
            name, ok ? Finding.Result.OK : Finding.Result.FAILED, time, detail, ok ? null : cure));
    return ok;
  }

  private String create() {
    mayExist = true;
    // The slow model says a word a second, which leaves time to cancel.
    SessionOptions options = SessionOptions.builder().sessionId(sessionId).model("slow").build();
    return "session " + invocation.client().create(SessionSpec.of("mock").with(options)).id();
  }

  private String start() {
    TurnOptions named = TurnOptions.builder().turnId(WORD).timeout(TURN_LIMIT).build();
    session().start(Task.prompt(WORD).with(named));
    return "a turn of the mock agent";
  }

  private String poll() {
    TurnHandle turn = session().turn(WORD);
    List<Event> events = turn.stream().toList();
    expect(WORD, completed(turn));
    return events.size() + " events";
  }

  private String cancel() {
    TurnHandle turn = session().start(Task.prompt("wait ".repeat(100)).with(BRIEF));
    expect("cancelled", turn.cancel().runPhase().wireName());
    return "a running turn was ended";
  }

  private String tool() {
    // Without git there is still a file to read.
    shell("git init -q 2>/dev/null; echo " + WORD + " >" + FILE);
    expect(WORD, session().read(FILE).output());
    return "read a file";
  }

  private String diff() {
    expect("+" + WORD, session().diff().diff());
    return "holds the change";
  }

  private String shell(String command) {
    return completed(session().start(Task.command(command).with(BRIEF)));
  }

  private static String completed(TurnHandle turn) {
    JsonNode status = turn.await().toJson();
    String text = Text.cut(status.path("text").asText().strip(), 500);
    if (!status.path("runPhase").asText().equals("completed")) {
      throw Failure.of((status.path("error").asText() + " " + text).strip());
    }
    return text;
  }

  private static void expect(String wanted, String seen) {
    if (!seen.contains(wanted)) {
      throw Failure.of("Expected " + Text.quoted(wanted) + ", but got " + Text.quoted(seen) + ".");
    }
  }

  private SessionHandle session() {
    return invocation.client().session(sessionId);
  }
}

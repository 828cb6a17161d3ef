package dev.offstage.internal.service;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.backend.daytona.DaytonaBackend;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.Budget;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Installs CLIs in a sandbox of its own, saves that as a snapshot, and deletes it. */
public final class AgentSnapshot {
  private static final Script PREINSTALL = Script.load(AgentSnapshot.class, "preinstall.sh");
  private static final Duration INSTALL_LIMIT = Duration.ofMinutes(10);
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,99}");

  private final String name;
  private final List<Program> programs;
  private final DaytonaBackend daytona;
  private final String ownerId = "snapshot-" + Ids.random();
  private volatile boolean mayExist;

  /** Makes no request. Throws {@code invalid_request} for a bad name or an agent with no CLI. */
  public AgentSnapshot(
      String name, List<String> agents, Environment settings, Supplier<String> apiKey) {
    if (!NAME.matcher(name).matches()) {
      throw Checks.invalid(
          "A snapshot's name is at most 100 letters, digits, dots, dashes and underscores.");
    }
    this.name = name;
    this.programs = agents.stream().map(AgentSnapshot::programOf).distinct().toList();
    // Secrets and a domain list belong to the sandboxes that run turns, and could keep npm out.
    Map<String, String> kept = new HashMap<>();
    for (String setting : List.of("DAYTONA_API_URL", "DAYTONA_TARGET", "OFFSTAGE_SNAPSHOT")) {
      settings.get(setting).ifPresent(value -> kept.put(setting, value));
    }
    kept.remove("OFFSTAGE_SNAPSHOT", name);
    this.daytona = new DaytonaBackend(new Environment(kept), apiKey, "snapshots");
  }

  /** Tells {@code progress} each step as it begins. Call {@link #clearUp} however this ends. */
  public void make(Consumer<String> progress) {
    if (daytona.hasSnapshot(name, Deadline.none())) {
      throw new OffstageException(
          ErrorCode.CONFLICT,
          "Daytona already has a snapshot " + name + ". Choose another name, or delete it there.");
    }
    progress.accept("Making a sandbox");
    mayExist = true;
    Duration awake = INSTALL_LIMIT.multipliedBy(programs.size());
    Sandbox sandbox =
        daytona.attach(daytona.create(ownerId, awake, Deadline.none()), Deadline.none());
    for (Program program : programs) {
      progress.accept("Installing " + program.command() + " " + program.version());
      install(program, sandbox);
    }
    progress.accept("Taking the snapshot");
    sandbox.snapshot(name);
  }

  public void clearUp() {
    if (mayExist) {
      daytona
          .findOwnedBy(ownerId, Deadline.none())
          .ifPresent(id -> daytona.delete(id, Deadline.none()));
      mayExist = false;
    }
  }

  private static void install(Program program, Sandbox sandbox) {
    ExecResult result =
        sandbox.exec(
            Command.of(Script.RUN)
                .withEnv(PREINSTALL.variables())
                .withEnv("plan_command", program.command())
                .withEnv("plan_package", program.npmPackage())
                .withEnv("plan_version", program.version())
                .withEnv("plan_executable", program.executable())
                .withEnv("plan_oldest_node", program.oldestNode())
                .withTimeout(INSTALL_LIMIT)
                .asRepeatable());
    if (!result.succeeded()) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "No snapshot was made. The sandbox needs npm, and a way to its registry. "
              + (result.timedOut()
                  ? "The install took too long."
                  : Text.cut(result.output().strip(), 2000)));
    }
  }

  private static Program programOf(String agent) {
    TurnPlan anyTurn =
        new TurnPlan(
            "any",
            "any",
            "any",
            List.of(),
            null,
            "anthropic/any",
            null,
            Permissions.ALL,
            List.of(),
            Map.of("ANTHROPIC_API_KEY", "any"),
            true,
            Budget.none(),
            null,
            null,
            List.of(),
            Map.of());
    Program program = Agents.named(agent).launch(anyTurn).program();
    if (program == null) {
      throw Checks.invalid("The agent " + Text.quoted(agent) + " has no CLI to install.");
    }
    return program;
  }
}

package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.builtin.worker.Stage.eventually;
import static dev.offstage.internal.builtin.worker.Stage.liveOutput;
import static dev.offstage.internal.builtin.worker.Stage.only;
import static dev.offstage.internal.builtin.worker.Stage.outputs;
import static dev.offstage.internal.builtin.worker.Stage.words;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class RecoveryTest extends OnStage {
  private static final Heartbeat IMPATIENT = new Heartbeat(Duration.ofSeconds(2), Duration.ZERO);

  /** If any of its calls ran twice, the file would end up different. */
  private static final Step[] SCRIPT = {
    say("One ", "two. ")
        .andTool("write", Map.of("path", "f", "content", "x\n"))
        .delay(Duration.ofMillis(150)),
    shell("echo ran >>f; echo begun; sleep 0.3; echo ended"),
    tool("edit", Map.of("path", "f", "old_string", "x", "new_string", "x+")),
    say("All ", "is ", "done.").delay(Duration.ofMillis(200))
  };

  private void assertScriptRanOnce() {
    List<Event> events = stage.drain();
    assertThat(stage.cwd.resolve("f")).hasContent("x+\nran");
    assertThat(outputs(events))
        .containsExactly("Wrote 2 bytes to f.", "begun\nended\n", "Replaced 1 occurrence in f.");
    assertThat(only(Event.ToolStart.class, events)).hasSize(3);
    assertThat(liveOutput(events)).isEqualTo("begun\nended\n");
    assertThat(words(events)).isEqualTo("One two. All is done.");
    assertThat(events).endsWith(new Event.Usage(400, 80, null, null), new Event.End(null));
    assertThat(stage.status().text()).isEqualTo("All is done.");
  }

  @ParameterizedTest
  @EnumSource
  void aWorkerKilledBeforeAndAfterEveryStepChangesNothing(Stage.BackEnd backEnd)
      throws IOException {
    open(backEnd);
    stage.startNoWorkers();
    stage.create("Go", o -> o.permissions(Permissions.ALL));
    Set<String> commands = new HashSet<>();

    int kills = 0;
    while (isKilled(kills % 2 == 1, commands)) {
      kills++;
    }

    assertScriptRanOnce();
    assertThat(commands).hasSize(4);
    assertThat(kills).isGreaterThanOrEqualTo(22);
  }

  /** Runs a worker that dies at the first step that no worker has saved yet. */
  private boolean isKilled(boolean afterSaving, Set<String> commands) {
    Sandbox real = stage.sandbox();
    // As a real model would, it answers by how far the conversation has come.
    try (ScriptedModel model = ScriptedModel.start()) {
      Sandbox fatal =
          intercepting(
              command -> {
                String kind = command.env().getOrDefault("IN_KIND", "");
                String detail = command.env().get("IN_DETAIL");
                if (kind.isEmpty() || (kind.equals("run") && commands.contains(detail))) {
                  ExecResult result = real.exec(command);
                  if (result.output().contains("==> taken <==")) {
                    int replies = result.output().split("\"type\":\"reply\"", -1).length - 1;
                    model.play(Arrays.copyOfRange(SCRIPT, replies, SCRIPT.length));
                  }
                  return result;
                }
                if (afterSaving && real.exec(command).succeeded() && kind.equals("run")) {
                  commands.add(detail);
                }
                throw new Killed();
              });
      stage.settings.put("ANTHROPIC_BASE_URL", model.url());
      assertThat(stage.worker(fatal, IMPATIENT).run(Deadline.none()))
          .isEqualTo(Worker.Outcome.ENDED);
      return false;
    } catch (Killed e) {
      return true;
    }
  }

  @ParameterizedTest
  @EnumSource
  void twoWorkersWhoseEveryRequestIsSentTwiceChangeNothing(Stage.BackEnd backEnd)
      throws IOException {
    open(backEnd);
    stage.startNoWorkers();
    stage.model.play(SCRIPT);
    stage.create("Go", o -> o.permissions(Permissions.ALL));
    Sandbox real = stage.sandbox();
    Sandbox resending =
        intercepting(
            command -> {
              real.exec(command);
              return real.exec(command);
            });

    List<CompletableFuture<Worker.Outcome>> both =
        List.of(inBackground(resending), inBackground(resending));

    both.forEach(CompletableFuture::join);
    assertScriptRanOnce();
    assertThat(stage.model.turns()).hasSize(SCRIPT.length);
  }

  @Test
  void aWorkerThatWasTakenForDeadCannotWriteWhenItWakes() throws IOException {
    openLocal();
    stage.startNoWorkers();
    stage.model.play(
        say("Stale.").andShell("touch stale"),
        shell("echo here; until [ -e go ]; do sleep 0.1; done"),
        say("Fresh."));
    stage.create("Go", o -> o.permissions(Permissions.ALL));
    Sandbox real = stage.sandbox();
    CompletableFuture<String> lateWrite = new CompletableFuture<>();

    CompletableFuture<Worker.Outcome> sleeper =
        inBackground(
            intercepting(
                command -> {
                  if (!command.env().containsKey("IN_KIND")) {
                    return real.exec(command);
                  }
                  stage.startWorker(stage.assignment, Stage.QUICK);
                  stage.eventsUntil(Event.ToolDelta.class::isInstance);
                  lateWrite.complete(real.exec(command).output());
                  throw new Killed();
                }));

    assertThatThrownBy(sleeper::join).hasCauseInstanceOf(Killed.class);
    assertThat(lateWrite.join()).contains("superseded");
    write("go", "");
    assertThat(words(stage.drain())).isEqualTo("Fresh.");
    assertThat(stage.cwd.resolve("stale")).doesNotExist();
  }

  @Test
  void aWorkerNearItsDeadlineLeavesARunningCommandToTheNext() throws IOException {
    openLocal();
    stage.startNoWorkers();
    stage.model.play(shell("echo ran >>f; until [ -e go ]; do sleep 0.1; done; cat f").always());
    stage.create("Go", o -> o.permissions(Permissions.ALL).maxSteps(1));
    // A lease that never runs out, so only a handover lets the next worker in.
    Heartbeat patient = new Heartbeat(Duration.ofSeconds(2), Duration.ofDays(1));

    assertThat(stage.worker(stage.sandbox(), patient).run(Deadline.after(Duration.ofSeconds(6))))
        .isEqualTo(Worker.Outcome.OUT_OF_TIME);

    write("go", "");
    stage.startWorker(stage.assignment, patient);
    assertThat(outputs(stage.drain())).containsExactly("ran\n");
  }

  @Test
  void aLaterTurnWhoseWorkerNeverComesHasCrashed() throws IOException {
    openLocal();
    stage.startNoWorkers();
    stage.create("One", o -> o.env(Map.of("OFFSTAGE_WORKER_PATIENCE", "1")));
    stage.drain();

    stage.next("Two");

    assertThat(only(Event.AgentCrashed.class, stage.drain()))
        .singleElement()
        .satisfies(
            crash -> assertThat(crash.output()).contains("No worker has shown a sign of life"));
    assertThat(stage.status().runPhase()).isEqualTo(RunPhase.CRASHED);
  }

  @Test
  void aStartWhoseDispatchFailedDispatchesWhenItIsRepeated() throws IOException {
    openLocal();
    stage.model.play(say("Hello."));
    Dispatcher working = stage.dispatcher;
    stage.dispatcher =
        (assignment, deadline) -> {
          throw new OffstageException(ErrorCode.UPSTREAM_UNAVAILABLE, "Throttled.");
        };
    assertThatThrownBy(() -> stage.create("Hi", o -> o))
        .isInstanceOfSatisfying(
            OffstageException.class, e -> assertThat(e.turnId()).isEqualTo(Optional.of("first")));

    stage.dispatcher = working;
    assertThat(stage.create("Hi", o -> o).repeat()).isTrue();

    assertThat(words(stage.drain())).isEqualTo("Hello.");
    stage.create("Hi", o -> o);
    assertThat(stage.workers).as("a turn that has ended needs no worker").hasSize(1);
  }

  @Test
  void deletingTheSessionStopsAWorkerThatWaitsForTheModel() throws IOException {
    openLocal();
    stage.model.play(say("Never.").delay(Duration.ofMinutes(5)));
    stage.dispatcher = (assignment, deadline) -> stage.startWorker(assignment, Stage.QUICK);
    stage.create("Hi", o -> o);
    eventually(() -> !stage.model.turns().isEmpty());

    stage.service.delete(stage.id, Deadline.none());

    assertThat(stage.workers.get(0).join()).isEqualTo(Worker.Outcome.ENDED);
  }

  private CompletableFuture<Worker.Outcome> inBackground(Sandbox sandbox) {
    Worker worker =
        stage.worker(sandbox, new Heartbeat(Duration.ofMillis(500), Duration.ofMinutes(1)));
    return CompletableFuture.supplyAsync(
        () -> worker.run(Deadline.none()), task -> new Thread(task).start());
  }

  /** An error, so that the worker can no more clear up after it than after SIGKILL. */
  private static final class Killed extends Error {
    private static final long serialVersionUID = 1;
  }

  private Sandbox intercepting(Function<Command, ExecResult> exec) {
    Sandbox real = stage.sandbox();
    return new Sandbox() {
      @Override
      public ExecResult exec(Command command) {
        return exec.apply(command);
      }

      @Override
      public String type() {
        return real.type();
      }

      @Override
      public String workingDirectory() {
        return real.workingDirectory();
      }

      @Override
      public byte[] readFile(String path) {
        return real.readFile(path);
      }

      @Override
      public void stop() {}
    };
  }
}

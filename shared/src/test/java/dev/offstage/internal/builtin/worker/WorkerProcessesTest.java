package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.builtin.worker.Stage.eventually;
import static dev.offstage.internal.builtin.worker.Stage.outputs;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.offstage.Offstage;
import dev.offstage.event.Event;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkerProcessesTest extends OnStage {
  @Test
  void aKilledWorkerIsReplacedAndNoneOutlivesTheTurn() throws IOException {
    openLocal();
    stage.dispatcher = new WorkerProcesses(stage.environment(), stage.environment()::get);
    stage.model.play(
        shell("echo ran >>f; cat f; until [ -e go ]; do sleep 0.1; done"), say("Done."));
    stage.create("Go", o -> o.permissions(Permissions.ALL));
    stage.eventsUntil(Event.ToolDelta.class::isInstance);

    List<String> withVariables = stage.sandbox().exec("ps axeww").output().lines().toList();
    assertThat(withVariables.stream().filter(line -> line.contains(stage.key)))
        .as("the key is with the worker, and with no process of the turn")
        .isNotEmpty()
        .noneMatch(line -> line.contains("OFFSTAGE_JOB="));
    assertThat(stage.sandbox().exec("find ../.. -type f -exec cat {} +").output())
        .contains("echo ran")
        .doesNotContain(stage.key);
    // A child that the JVM is just starting looks like a second JVM.
    List<String> lines =
        await("the JVM and its supervisor").until(this::workerProcesses, all -> all.size() == 2);
    assertThat(lines).noneMatch(l -> l.contains(stage.key));
    String jvm =
        lines.stream().filter(line -> !line.contains("IN_DETACHED")).findAny().orElseThrow();
    ProcessHandle worker = ProcessHandle.of(Long.parseLong(jvm.split(" ", 2)[0])).orElseThrow();
    assertThat(ProcessHandle.current().descendants()).doesNotContain(worker);
    worker.destroyForcibly();
    write("go", "");

    assertThat(outputs(stage.drain())).containsExactly("ran\n");
    assertThat(stage.status().text()).isEqualTo("Done.");
    eventually(() -> workerProcesses().isEmpty());
  }

  /** Lines of "pid arguments", for this session alone. */
  private List<String> workerProcesses() {
    return stage
        .sandbox()
        .exec("ps axww -o pid= -o args=")
        .output()
        .lines()
        .filter(line -> line.contains(WorkerProcesses.class.getName()) && line.contains(stage.id))
        .map(String::strip)
        .toList();
  }

  @Test
  void theLibraryDrivesATurnAndItsApprovalsInTheCallersProcess() throws Exception {
    openLocal();
    stage.model.play(shell("touch made"), say("Made it."));

    String output = stage.runInAnotherProcess(LibraryUser.class, stage.cwd.toString(), stage.id);

    assertThat(output).contains("Made it.");
    assertThat(stage.cwd.resolve("made")).exists();
  }

  /** In a process of its own, since the library takes the key from the environment. */
  static final class LibraryUser {
    public static void main(String[] folderAndId) {
      SessionOptions.Builder options = SessionOptions.builder().sessionId(folderAndId[1]).cwd(".");
      options.sandbox(LocalSandbox.of(Path.of(folderAndId[0]))).permissions(Permissions.ASK);
      Session session = Offstage.createSession("builtin", options.build());
      session.start("Make a file");
      EventPage page;
      do {
        page = session.getEvents(PollOptions.builder().waitFor(Duration.ofSeconds(5)).build());
        for (Event.ApprovalRequest request :
            Stage.only(Event.ApprovalRequest.class, page.events())) {
          session.approve(request.id(), true, null);
        }
      } while (page.running());
      System.out.println(session.status().text());
    }
  }
}

package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.builtin.worker.Stage.only;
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
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.TurnOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ApprovalsTest extends OnStage {
  @ParameterizedTest
  @EnumSource
  void aCommandRunsOnlyAfterAnApprovalFromAnotherProcess(Stage.BackEnd backEnd) throws Exception {
    open(backEnd);
    Path dependency = write("node_modules/left-pad.js", "");
    stage.model.play(shell("ls", "rm -rf node_modules"), say("Removed."));
    stage.create("Tidy", o -> o.permissions(Permissions.ASK));

    Event.ApprovalRequest request = stage.awaitRequest();
    assertThat(request.name()).isEqualTo("shell");
    assertThat(request.input().path("command").asText()).isEqualTo("rm -rf node_modules");
    assertThat(stage.workers.get(0).join()).isEqualTo(Worker.Outcome.WAITING);
    assertThat(stage.worker(stage.sandbox(), Stage.QUICK).run(Deadline.none()))
        .isEqualTo(Worker.Outcome.WAITING);
    assertThat(stage.status().runPhase()).isEqualTo(RunPhase.RUNNING);
    assertThat(dependency).exists();
    // A named pipe would hang whoever reads every file, now or after a cancel.
    assertThat(stage.sandbox().exec("find \"$HOME/.offstage\" -type p 2>/dev/null").output())
        .isEmpty();

    stage.runInAnotherProcess(Stage.class, stage.id, request.id());

    List<Event> events = stage.drain();
    assertThat(events)
        .containsSubsequence(
            request,
            new Event.ApprovalResult(request.id(), true, null),
            new Event.ToolEnd(request.id(), "shell", "(no output)", false, null, false),
            new Event.End(null));
    assertThat(only(Event.ApprovalRequest.class, events)).hasSize(1);
    assertThat(dependency.getParent()).doesNotExist();
  }

  @Test
  void aDenialAndItsReasonGoBackToTheModelAndTheFirstAnswerStands() throws IOException {
    openLocal();
    String reason = "Not \"that\" file:\n$(touch x) \\ é\u2028";
    stage.model.play(tool("write", Map.of("path", "x", "content", "")), say("Fine."));
    stage.create("Write", o -> o.permissions(Permissions.ASK));
    String id = stage.awaitRequest().id();

    assertFails(ErrorCode.NOT_FOUND, () -> stage.approve("other", true, null));
    assertFails(ErrorCode.INVALID_REQUEST, () -> stage.approve("../" + id, true, null));
    assertFails(ErrorCode.TOO_LARGE, () -> stage.approve(id, true, "x".repeat(20_000)));
    stage.approve(id, false, reason);
    assertFails(ErrorCode.CONFLICT, () -> stage.approve(id, true, null));

    List<Event> events = stage.drain();
    stage.approve(id, false, "Once more");
    assertThat(only(Event.ApprovalResult.class, events))
        .containsExactly(new Event.ApprovalResult(id, false, reason));
    assertThat(stage.lastRequest()).contains("Denied", reason);
    assertThat(stage.cwd).isEmptyDirectory();
  }

  @Test
  void noAnswerByTheTimeLimitMeansNoAndWaitingIsNoCrash() throws IOException {
    openLocal();
    stage.model.play(shell("touch x"));
    stage.create(
        "Touch",
        o -> o.permissions(Permissions.ASK).env(Map.of("OFFSTAGE_WORKER_PATIENCE", "7")),
        TurnOptions.builder().timeout(Duration.ofSeconds(15)));
    String id = stage.awaitRequest().id();

    assertThat(only(Event.ApprovalResult.class, stage.drain()))
        .containsExactly(
            new Event.ApprovalResult(id, false, "No answer came before the turn ended."));
    assertThat(stage.status().error()).contains("timed out");
    assertFails(ErrorCode.CONFLICT, () -> stage.approve(id, true, null));
    assertThat(stage.cwd).isEmptyDirectory();
  }

  private static void assertFails(ErrorCode code, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(OffstageException.class, e -> assertThat(e.code()).isEqualTo(code));
  }
}

package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What {@code permissions: "ask"} asks about, in the hostile repository. */
final class Asking {
  private static final String REASON = "Keep \"it\", $HOME é";

  private Asking() {}

  static void obeysANoAndAYes(Bench bench, Dialect cli) throws Exception {
    HostileRepository hostile = new HostileRepository(bench);
    hostile.signIn(cli);
    hostile.hideFatalPlugins();
    Path notes = bench.repository.resolve("notes");
    Path written = bench.repository.resolve("written");
    bench.model.play(
        hostile.look(),
        shell("rm notes"),
        shell("echo yes > allowed"),
        cli.write(written.toString()),
        shell("rm README"),
        say("Done."));
    JsonNode started = bench.start(bench.session.put("permissions", "ask"));

    JsonNode removal = awaitRequest(bench, started, 1);
    assertThat(removal.get("name").asText()).isEqualTo("shell");
    assertThat(removal.at("/input/command").asText()).isEqualTo("rm notes");
    ObjectNode status = Json.object().put("sessionId", "real").put("action", "status");
    assertThat(bench.functions.call(LambdaFunction.POLL, status).at("/waitingFor/0/id"))
        .isEqualTo(removal.get("id"));
    // -DapprovalSeconds=70 outwaits the default hook timeouts of Gemini CLI and Goose.
    Thread.sleep(Integer.getInteger("approvalSeconds", 0) * 1000L);
    answerElsewhere(bench, answer(removal, false).put("reason", REASON));
    JsonNode echo = awaitRequest(bench, started, 2);
    assertThat(bench.repository.resolve("allowed")).doesNotExist();
    answerElsewhere(bench, answer(echo, true));
    JsonNode write = awaitRequest(bench, started, 3);
    assertThat(write.get("name").asText()).isIn("write", "edit");
    assertThat(write.get("input").toString()).contains("written");
    assertThat(written).doesNotExist();
    bench.functions.call(LambdaFunction.TOOLS, answer(write, true));
    JsonNode orphan = awaitRequest(bench, started, 4);
    killTheCheckpoint(bench);

    Turn turn = bench.follow(started).ended("completed");
    assertThat(turn.all("approval_result"))
        .filteredOn(result -> !result.get("id").equals(orphan.get("id")))
        .extracting(result -> result.get("id"), result -> result.get("allow").asBoolean())
        .containsExactly(
            tuple(removal.get("id"), false),
            tuple(echo.get("id"), true),
            tuple(write.get("id"), true));
    assertThat(bench.lastRequest().text()).contains(REASON);
    assertThat(notes).exists();
    assertThat(bench.repository.resolve("README")).exists();
    assertThat(bench.repository.resolve("allowed")).hasContent("yes");
    assertThat(written).hasContent("alpha");
    assertThat(turn.endOf("git diff").get("output").asText()).contains("+Two.");
    assertThat(hostile.markers()).isEmpty();
  }

  private static void killTheCheckpoint(Bench bench) {
    List<ProcessHandle> waiting =
        bench.daytona.sandboxes().get(0).pids().stream()
            .flatMap(pid -> ProcessHandle.of(pid).stream())
            .filter(
                process ->
                    process
                        .info()
                        .commandLine()
                        .orElse("")
                        .matches(".*/checkpoint\\.sh (tool|ask)"))
            .toList();
    assertThat(waiting).isNotEmpty().allSatisfy(ProcessHandle::destroyForcibly);
  }

  private static ObjectNode answer(JsonNode request, boolean allow) {
    return Json.object()
        .put("sessionId", "real")
        .put("action", "approve")
        .put("approvalId", request.get("id").asText())
        .put("allow", allow);
  }

  private static void answerElsewhere(Bench bench, ObjectNode answer) throws Exception {
    bench.functions.callInNewProcess(LambdaFunction.TOOLS, answer, bench.scratch);
  }

  private static JsonNode awaitRequest(Bench bench, JsonNode started, int number)
      throws IOException {
    List<JsonNode> events = new ArrayList<>();
    for (JsonNode page = started; ; ) {
      ObjectNode poll = Json.object().put("sessionId", "real").put("wait", 10);
      page = bench.functions.call(LambdaFunction.POLL, poll.set("cursor", page.get("cursor")));
      page.get("events").forEach(events::add);
      List<JsonNode> requests = new Turn(events, "").all("approval_request");
      if (requests.size() >= number) {
        return requests.get(number - 1);
      }
      assertThat(page.get("running").asBoolean()).as("running after %s", events).isTrue();
    }
  }
}

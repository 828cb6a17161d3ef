package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.Event;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.aws.Dynalite;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.model.Step;
import dev.offstage.testkit.real.RealPrograms;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real Claude Code CLI, dynalite and the Daytona stand-in, with a new JVM for every call. */
class ColdCallsRealIT extends WithPackagedCli {
  private static final String KEY = "sk-made-up-for-cold-calls";

  @Test
  void threeTurnsRunWithNothingKeptBetweenCalls(@TempDir Path scratch) throws Exception {
    try (Dynalite table = Dynalite.start(scratch);
        FakeDaytona daytona = FakeDaytona.start().path(RealPrograms.path("claude"));
        ScriptedModel model = ScriptedModel.start()) {
      cli.environment().putAll(table.environment());
      cli.environment().putAll(daytona.settings());
      cli.environment().put("OFFSTAGE_DEBUG", "1");

      model.play(
          Step.say("Writing ", "it.").andShell("echo plum > note.txt"), Step.say("Written."));
      JsonNode first =
          invoke("start", turn(model, "Write a note about plums.").put("provider", "claude"));
      List<JsonNode> events = pollToTheEnd(first, "completed");
      FakeSandbox sandbox = daytona.sandbox(first.path("sandboxId").asText());
      assertThat(events.stream().map(event -> event.path("type").asText()))
          .containsSubsequence("session", "token", "tool_start", "tool_end", "token", "end")
          .containsOnlyOnce("session", "end")
          .endsWith("end");
      assertThat(textOf(events)).isEqualToIgnoringWhitespace("Writing it. Written.");
      assertThat(sandbox.home().resolve("workspace/note.txt")).hasContent("plum");

      model.play(Step.say("Plums."));
      assertThat(textOf(pollToTheEnd(invoke("start", turn(model, "What about?")), "completed")))
          .isEqualTo("Plums.");
      assertThat(model.turns().get(model.turns().size() - 1).text())
          .contains("Write a note about plums.", "Written.", "What about?");

      model.play(Step.shell("touch busy && sleep 300"));
      JsonNode third = invoke("start", turn(model, "Take your time."));
      await()
          .atMost(Running.PATIENCE)
          .until(() -> Files.exists(sandbox.home().resolve("workspace/busy")));
      assertThat(sandbox.pids()).isNotEmpty();
      assertThat(invoke("cancel", third).path("runPhase").asText()).isEqualTo("cancelled");
      await().atMost(Running.PATIENCE).untilAsserted(() -> assertThat(sandbox.pids()).isEmpty());
      List<JsonNode> cancelled = pollToTheEnd(third, "cancelled");
      assertThat(cancelled).anyMatch(event -> event.path("type").asText().equals("tool_start"));
      assertThat(cancelled).last().isEqualTo(new Event.End("cancelled").toJson());

      assertThat(Json.parse(table.scan()).path("Items"))
          .containsExactly(
              Json.parse(
                  "{\"sessionId\": {\"S\": \"cold\"}, \"sandboxId\": {\"S\": \""
                      + sandbox.id()
                      + "\"}}"));
    }
  }

  private static ObjectNode turn(ScriptedModel model, String prompt) {
    ObjectNode request = Json.object().put("sessionId", "cold").put("prompt", prompt);
    request
        .putObject("runEnv")
        .put("ANTHROPIC_API_KEY", KEY)
        .put("ANTHROPIC_BASE_URL", model.url());
    return request;
  }

  /** Each reply is the next request. */
  private List<JsonNode> pollToTheEnd(JsonNode started, String phase) throws Exception {
    List<JsonNode> events = new ArrayList<>();
    Deadline deadline = Deadline.after(Running.PATIENCE);
    JsonNode page = started;
    do {
      page = invoke("poll", ((ObjectNode) page.deepCopy()).put("wait", 20));
      page.path("events").forEach(events::add);
    } while (page.path("running").asBoolean() && !deadline.passed());
    assertThat(page.path("runPhase").asText()).as("after %s", events).isEqualTo(phase);
    return events;
  }

  private JsonNode invoke(String function, JsonNode payload) throws Exception {
    Running.Result result = cli.feed(Json.text(payload), "invoke", function).succeeded();
    assertThat(result.stdout() + result.stderr()).doesNotContain(KEY, FakeDaytona.API_KEY);
    assertThat(result.stderr().lines()).as("only log lines").allMatch(line -> line.startsWith("{"));
    return result.json();
  }

  private static String textOf(List<JsonNode> events) {
    return events.stream()
        .filter(event -> event.path("type").asText().equals("token"))
        .map(event -> event.path("text").asText())
        .collect(Collectors.joining());
  }
}

package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.testkit.model.Step;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a turn is given reaches each real CLI's model: files, an image, MCP servers and effort. */
@Execution(ExecutionMode.CONCURRENT)
class InputsRealIT {
  private static final String SECRET = "made-up-secret-of-the-server";

  /** Every way in which one of the CLIs would fill in or run a value of its config. */
  private static final String AWKWARD =
      "!touch ran; $HOME \\$1 $$ {env:HOME} {file:x} `id` 'a' \"b\"";

  private static final String PROMPT = "Look.\n\n  Then !{touch ran} and {{args}} stay text.";

  @TempDir Path scratch;

  static Stream<String> agents() {
    return Dialect.ALL.stream()
        .map(Dialect::agent)
        .filter(agent -> agent.matches(System.getProperty("agents", ".*")));
  }

  @ParameterizedTest
  @MethodSource("agents")
  void aTurnGetsItsInputsAndGivesAValidatedAnswer(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch);
        Shouter shouter = new Shouter(bench.scratch)) {
      Bench.write(bench.repository.resolve(".gitignore"), "shots/\n");
      bench.commit();
      String image = image();
      ArrayNode files = bench.session.putArray("files");
      files.addObject().put("path", "notes/report.txt").put("text", "The codeword is heron.");
      files.addObject().put("path", "shots/-a \"b\" [1] !{é}'''").put("base64", image);
      addServers(bench, shouter).putObject("broken").put("command", "false");
      bench.session.put("prompt", PROMPT).put("effort", "low").set("outputSchema", schema());
      bench.model.play(
          shell("cat notes/report.txt"),
          shout(agent, "near", "over stdio"),
          shout(agent, "far", "over http"),
          answer(agent),
          say("Done."));

      Turn turn = bench.run(bench.session).ended("completed");

      JsonNode first = bench.model.turns().get(0).body();
      assertThat(bench.model.turns().get(0).text()).contains(image, PROMPT);
      assertThat(effortOf(first)).isEqualTo(agent.equals("gemini") ? "1024" : "low");
      assertThat(Json.text(first).contains("verdictField")).as("the schema is sent").isTrue();
      assertThat(bench.lastRequest().text()).contains("heron", "OVER STDIO", "OVER HTTP");
      assertThat(shouter.calls())
          .extracting(c -> c.path("secret").asText(), c -> c.path("word").asText())
          .containsExactly(tuple(AWKWARD + SECRET, AWKWARD), tuple("Bearer " + SECRET, AWKWARD));
      assertThat(shouter.calls().get(1).path("url").asText()).isEqualTo("/mcp?a=$HOME");
      assertThat(turn.all("tool_start"))
          .filteredOn(start -> start.path("name").asText().endsWith("shout"))
          .extracting(start -> start.at("/input/text").asText())
          .containsExactly("over stdio", "over http");
      assertThat(turn.joined("tool_end", "output")).contains("OVER STDIO", "OVER HTTP");
      assertThat(turn.joined("notice", "message")).contains("broken").doesNotContain("near", "far");
      assertThat(bench.status().get("output")).isEqualTo(Json.object().put("verdictField", true));
      assertThat(bench.patch()).isEmpty();
      assertThat(turn.events().toString()).doesNotContain(SECRET);
    }
  }

  @ParameterizedTest
  @MethodSource("agents")
  void aServersToolAsksUnderAskAndIsRefusedUnderSafe(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch);
        Shouter shouter = new Shouter(bench.scratch)) {
      addServers(bench, shouter);
      bench.model.play(shout(agent, "near", "no"), shout(agent, "far", "yes"), say("Done."));

      JsonNode started = bench.start(bench.session.put("permissions", "ask").put("effort", "low"));

      assertThat(answerApprovals(bench, started)).containsExactly("no", "yes");
      bench.follow(started).ended("completed");

      bench.model.play(shout(agent, "far", "unasked"), say("Done."));
      ObjectNode next = bench.next("Once more.").put("permissions", "safe");
      String image = image();
      next.putArray("files").addObject().put("path", "later.png").put("base64", image);

      bench.run(next.set("runEnv", bench.session.get("runEnv"))).ended("completed");

      assertThat(shouter.calls()).extracting(c -> c.path("text").asText()).containsExactly("yes");
      assertThat(effortOf(bench.lastRequest().body()))
          .as("a later turn's effort")
          .isNotIn("low", "1024");
      assertThat(bench.lastRequest().text()).as("a later turn's image").contains(image);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"opencode", "pi"})
  void anEffortThatTheModelLacksFailsTheTurnBeforeAnyRequest(String agent) throws Exception {
    try (Bench bench = Bench.aimedAtModel(agent, scratch)) {
      bench.useVariablesOf("openai");
      bench.session.put("model", "openai/gpt-4o").put("effort", "high");

      Turn turn = bench.run(bench.session).ended("failed");

      assertThat(turn.joined("end", "error")).contains("gpt-4o has no effort \"high\"");
      assertThat(bench.model.requests()).isEmpty();
    }
  }

  private static ObjectNode addServers(Bench bench, Shouter shouter) {
    bench.session.putObject("runEnv").put("SERVER_TOKEN", SECRET);
    ObjectNode servers = bench.session.putObject("mcpServers");
    ObjectNode near = shouter.onStdio(AWKWARD);
    near.putObject("env").put("PASSED", AWKWARD + "${SERVER_TOKEN}");
    servers.set("near", near);
    ObjectNode far = servers.putObject("far").put("url", shouter.url + "/mcp?a=$HOME");
    far.putObject("headers").put("Authorization", "Bearer ${SERVER_TOKEN}").put("X-Word", AWKWARD);
    return servers;
  }

  /** Allows a call whose text is "yes". Gives the text of each call that asked. */
  private static List<String> answerApprovals(Bench bench, JsonNode started) throws IOException {
    List<String> asked = new ArrayList<>();
    JsonNode page = started;
    do {
      ObjectNode poll = Json.object().put("sessionId", "real").put("wait", 10);
      page = bench.functions.call(LambdaFunction.POLL, poll.set("cursor", page.get("cursor")));
      for (JsonNode event : page.get("events")) {
        if (event.path("type").asText().equals("approval_request")) {
          String text = event.at("/input/text").asText();
          asked.add(text);
          ObjectNode answer = Json.object().put("sessionId", "real").put("action", "approve");
          answer.put("allow", text.equals("yes"));
          bench.functions.call(LambdaFunction.TOOLS, answer.set("approvalId", event.get("id")));
        }
      }
    } while (page.get("running").asBoolean());
    return asked;
  }

  private static Step shout(String agent, String server, String text) {
    String name =
        switch (agent) {
          case "codex" -> "mcp__" + server + ".shout";
          case "gemini" -> "mcp_" + server + "_shout";
          case "goose" -> server + "__shout";
          case "opencode" -> server + "_shout";
          default -> "mcp__" + server + "__shout";
        };
    return tool(name, Map.of("text", text));
  }

  private static Step answer(String agent) {
    return switch (agent) {
      case "claude" -> tool("StructuredOutput", Map.of("verdictField", true));
      case "codex" -> say("{\"verdictField\":true}");
      default -> say("Here it is:\n```json\n{\"verdictField\": true}\n```");
    };
  }

  private static JsonNode schema() throws IOException {
    return Json.parse(
        """
        {"type": "object", "required": ["verdictField"], "additionalProperties": false,
         "properties": {"verdictField": {"type": "boolean"}}}\
        """);
  }

  private static String effortOf(JsonNode request) {
    return request.at("/output_config/effort").asText()
        + request.at("/reasoning/effort").asText()
        + request.at("/generationConfig/thinkingConfig/thinkingBudget").asText();
  }

  private static String image() throws IOException {
    BufferedImage image = new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB);
    image.setRGB(3, 4, 0xFF8800);
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(image, "png", png);
    return Text.base64(png.toByteArray());
  }
}

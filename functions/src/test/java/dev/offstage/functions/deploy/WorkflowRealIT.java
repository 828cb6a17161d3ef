package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.RealPrograms;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One turn, from a prompt to a patch. */
class WorkflowRealIT extends OnStateMachine {
  private static final int MAX_STATE_BYTES = 256 * 1024;

  @Test
  void aRepositoryAndAPromptGoInAndAPatchThatAppliesComesOut() throws Exception {
    Path file =
        Files.writeString(
            Files.createDirectory(home.resolve("repo")).resolve("greeting.txt"), "helo\n");
    git("init");
    git("add", ".");
    git("-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m", "Greet");
    stack.model.play(
        tool("Read", Map.of("file_path", "greeting.txt")),
        tool(
            "Edit",
            Map.of("file_path", "greeting.txt", "old_string", "helo", "new_string", "hello")),
        say("Fixed the typo."));
    ObjectNode request = claude("Fix the typo.");
    request.putObject("repo").put("url", "file://" + file.getParent());

    JsonNode output = execute(Map.of("request", request)).required("output");

    assertThat(output.get("runPhase").asText()).isEqualTo("completed");
    assertThat(output.get("text").asText()).isEqualTo("Fixed the typo.");
    assertThat(output.at("/usage/outputTokens").asInt()).isEqualTo(3 * ScriptedModel.OUTPUT_TOKENS);
    git("apply", Files.writeString(home.resolve("patch"), output.get("diff").asText()).toString());
    assertThat(file).hasContent("hello\n");
    // The key came from the secret, and passed through no state.
    assertThat(stack.model.turns()).allMatch(turn -> turn.key().equals(EmulatedStack.MODEL_KEY));
    assertThat(stack.aws.log("/invocations"))
        .noneMatch(call -> call.request().text().contains(EmulatedStack.MODEL_KEY));
  }

  @Test
  void aFailedTurnFailsTheExecutionWithItsError() throws Exception {
    stack.model.play(error(400, "The model is unwell").always());

    JsonNode outcome = execute(Map.of("request", claude("Try.")));

    assertThat(outcome.path("error").asText()).isEqualTo("Offstage.TurnFailed");
    assertThat(JSON.readTree(outcome.get("cause").asText()).get("error").asText())
        .contains("The model is unwell");
    assertThat(JSON.readTree(outcome.get("cause").asText()).get("stopReason").asText())
        .isEqualTo("error");
  }

  @Test
  void aStartWhoseReplyIsLostIsRetriedAndRunsOneTurn() throws Exception {
    stack.aws.inject(1, "StartFunction", Fault.DROP_REPLY);

    JsonNode outcome = execute(Map.of("request", mock("Only once."), "keep", true));

    assertThat(outcome.get("retried")).hasToString("[\"Start\"]");
    assertThat(outcome.at("/output/text").asText()).isEqualTo("Only once.");
    assertThat(stack.daytona.sandboxes()).hasSize(1);
    try (Stream<Path> files = Files.walk(stack.daytona.sandboxes().get(0).home())) {
      assertThat(files.filter(file -> file.endsWith("log"))).hasSize(1);
    }
    delete(outcome);
  }

  @Test
  void aRefusedStartIsNotRetried() throws Exception {
    JsonNode outcome = execute(Map.of("request", mock("Hi").put("provider", "nobody")));

    assertThat(outcome.path("error").asText())
        .isEqualTo("dev.offstage.functions.RejectedException");
    assertThat(outcome.get("cause").asText()).contains("nobody");
    assertThat(outcome.get("retried")).isEmpty();
  }

  @Test
  void aStartThatNeverSucceedsLeavesNoSandbox() throws Exception {
    stack.aws.injectAlways("StartFunction", Fault.DROP_REPLY);

    assertThat(execute(Map.of("request", mock("Hi"))).has("error")).isTrue();
  }

  @Test
  void aDiffTooLargeToReturnIsMarkedAndItsSessionKept() throws Exception {
    stack.model.play(shell("seq 100000 > numbers.txt"), say("Counted."));

    JsonNode outcome = execute(Map.of("request", claude("Count.")));

    assertThat(outcome.at("/output/truncated").asBoolean()).isTrue();
    assertThat(
            stack
                .call(Route.DIFF, about(outcome, "diff").put("maxBytes", 1_000_000))
                .get("diff")
                .asText())
        .contains("+100000");
    delete(outcome);
  }

  @Test
  void aDiffThatCannotBeMadeSaysWhyAndItsSessionIsKept() throws Exception {
    stack.aws.injectAlways("ToolsFunction", Fault.SERVER_ERROR);

    JsonNode outcome = execute(Map.of("request", mock("Hi")));

    assertThat(outcome.at("/output/diffError").asText()).isNotEmpty();
    assertThat(stack.call(Route.STATUS, about(outcome, "status")).get("text").asText())
        .isEqualTo("Hi");
    delete(outcome);
  }

  @Test
  void theLongestTextAndDiffFitTheLimitsEvenAfterALargePrompt() throws Exception {
    stack.model.play(shell("seq 17000 > numbers.txt"), say("\"é😀\n".repeat(20_000)));

    JsonNode outcome = execute(Map.of("request", claude("word ".repeat(40_000))));

    assertThat(outcome.at("/output/diff").asText()).hasSizeGreaterThan(100_000);
    assertThat(JSON.writeValueAsBytes(outcome.get("output")).length).isBetween(190_000, 200_000);
    assertThat(outcome.get("largestState").asInt()).isLessThan(MAX_STATE_BYTES);
  }

  @Test
  void aLogOf100MegabytesAddsNothingToTheState() throws Exception {
    String talkative =
        """
        #!/bin/sh
        [ "$1" != --version ] || exec echo 99.0.0
        say() { printf '{"type":"%s","message":{"content":[{%s}]}}\\n' "$@"; }
        output=$(printf %0100000d 0)
        for id in $(seq 1000); do
          say assistant '"type":"tool_use","name":"Bash","id":"'$id'"'
          say user '"type":"tool_result","tool_use_id":"'$id'","content":"'$output'"'
        done
        say assistant '"type":"text","text":"Done."'
        echo '{"type":"result","subtype":"success"}'
        """;
    assertThat(Files.writeString(home.resolve("claude"), talkative).toFile().setExecutable(true))
        .isTrue();
    ObjectNode request = claude("Talk.");
    request.withObjectProperty("env").put("PATH", home + ":/usr/bin:/bin");

    JsonNode outcome = execute(Map.of("request", request));

    assertThat(outcome.at("/output/text").asText()).isEqualTo("Done.");
    assertThat(outcome.get("largestState").asInt()).isLessThan(8192);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'request':{}",
        "'keep':'true'",
        "'attempts':0",
        "'attempts':6",
        "'attempts':'2'",
        "'check':['true']",
        "'push':'fix'",
        "'push':{}"
      })
  void badInputFailsBeforeAnyCall(String field) throws Exception {
    String input = "{'request':{'provider':'mock','prompt':'Hi'}," + field + "}";

    assertThat(execute(JSON.readTree(input.replace('\'', '"'))).path("error").asText())
        .isEqualTo("Offstage.InvalidInput");
    assertThat(stack.aws.log("/invocations")).isEmpty();
  }

  private void git(String... arguments) throws Exception {
    ProcessBuilder git = new ProcessBuilder("git", "-C", home.resolve("repo").toString());
    git.command().addAll(List.of(arguments));
    git.environment().clear();
    git.environment().putAll(RealPrograms.environment(home));
    Checkout.run(git);
  }
}

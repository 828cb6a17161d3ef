package dev.offstage.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.aws.LambdaRuntime;
import dev.offstage.testkit.aws.MiniStack;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stack's life on MiniStack: the released template, an update to today's, use, and deletion. */
class DeploymentRealIT {
  private static final Path ROOT = Path.of(System.getProperty("offstage.root"));
  private static final Path RELEASED =
      ROOT.resolve("cli/src/test/resources/dev/offstage/cli/released/template.yaml");

  @TempDir Path scratch;

  @Test
  void anUpdateKeepsTheDataAndTheStackPassesDoctorAndRunsItsWorkflow(@TempDir Path home)
      throws Exception {
    try (FakeDaytona daytona = FakeDaytona.start().path(RealPrograms.path("npm"));
        MiniStack aws = new MiniStack(home, ROOT)) {
      aws.deploy(RELEASED, "DaytonaApiUrl=" + daytona.url());
      Map<String, String> before = aws.outputs();
      String keys = Json.text(Json.object().put("DAYTONA_API_KEY", FakeDaytona.API_KEY));
      aws.call(
          "secretsmanager",
          "secretsmanager.PutSecretValue",
          Map.of("SecretId", before.get("SecretArn"), "SecretString", keys));
      aws.rest(
          "lambda",
          "POST",
          "/2015-03-31/functions/" + before.get("StartFunctionArn") + "/invocations",
          Map.of("provider", "mock", "sessionId", "old", "prompt", "Made before"));

      aws.deploy(
          ROOT.resolve("template.yaml"),
          "DaytonaApiUrl=" + daytona.url() + " AllowDomains=example.com");

      assertThat(aws.outputs()).as("nothing that a caller names is replaced").isEqualTo(before);
      PackagedCli cli = new PackagedCli(scratch);
      cli.environment().putAll(aws.environment());
      cli.environment()
          .put("OFFSTAGE_URL", aws.addRoutes(before.get("ApiUrl"), aliasesByRoute(before)));
      assertThat(cli.run("watch", "old").succeeded().stdout()).contains("Made before");
      assertRanSnapStartsHooks(aws.function("Poll"));
      assertThat(aws.function("Poll").log()).contains("\"stack\":\"offstage\"");

      assertThat(cli.run("doctor", "--json").succeeded().json().get("ok").asBoolean()).isTrue();
      assertThat(daytona.traffic().log("POST /api/sandbox$").get(1).request().text())
          .contains("example.com");

      JsonNode output = execute(aws, before.get("WorkflowArn"));
      assertThat(output.get("attempts").asInt()).isEqualTo(2);
      assertThat(output.get("diff").asText()).contains("+once");
      assertThat(daytona.sandboxes()).as("only the old session's is left").hasSize(1);

      daytona.sandboxes().get(0).delete();
      aws.rest(
          "lambda",
          "POST",
          "/2015-03-31/functions/offstage-worker:live/invocations",
          Map.of("action", "sweep"));
      assertThat(
              aws.call(
                      "dynamodb",
                      "DynamoDB_20120810.Scan",
                      Map.of("TableName", before.get("TableName")))
                  .get("Items"))
          .isEmpty();

      aws.delete();
      assertThat(aws.call("dynamodb", "DynamoDB_20120810.ListTables", Map.of()).get("TableNames"))
          .isEmpty();
    }
  }

  private static void assertRanSnapStartsHooks(LambdaRuntime function) throws IOException {
    assertThat(function.log().lines().filter(line -> line.contains("priming")))
        .hasSize(3)
        .allMatch(line -> line.contains("ok"));
    assertThat(function.requests())
        .as("credentials from before the snapshot are not used after it")
        .containsSubsequence("credentials", "restore/next", "invocation/next", "credentials");
  }

  private static JsonNode execute(MiniStack aws, String workflow) throws Exception {
    ObjectNode input =
        Json.object()
            .put("check", "[ -e tried ] || { echo once >tried; false; }")
            .put("attempts", 2);
    input
        .putObject("request")
        .put("provider", "mock")
        .put("prompt", "Go")
        .putArray("setup")
        .add("git init -q");
    JsonNode started =
        aws.call(
            "states",
            "AWSStepFunctions.StartExecution",
            Map.of("stateMachineArn", workflow, "input", input.toString()));
    Map<String, String> execution = Map.of("executionArn", started.get("executionArn").asText());
    JsonNode ended =
        await()
            .atMost(Duration.ofMinutes(3))
            .pollInterval(Duration.ofMillis(300))
            .until(
                () -> aws.call("states", "AWSStepFunctions.DescribeExecution", execution),
                state -> !state.get("status").asText().equals("RUNNING"));
    assertThat(ended.get("status").asText()).as("%s", ended).isEqualTo("SUCCEEDED");
    return Json.parse(ended.get("output").asText());
  }

  private static Map<String, String> aliasesByRoute(Map<String, String> outputs) {
    Map<String, String> aliases = new HashMap<>();
    for (Route route : Route.values()) {
      String name = route.function().name();
      aliases.put(
          route.key(),
          outputs.get(name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT) + "FunctionArn"));
    }
    return aliases;
  }
}

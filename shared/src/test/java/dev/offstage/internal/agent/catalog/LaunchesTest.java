package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.policy.Checkpoint;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each launch promises, short of running the CLI. */
class LaunchesTest {
  private static final String AGENTS = "dev.offstage.internal.agent.catalog.Recording#AGENTS";

  private final Map<String, String> env = new HashMap<>();
  private String prompt = "hello";
  private String model;
  private String systemPrompt;
  private Permissions permissions = Permissions.ALL;
  private List<String> allow = List.of();
  private boolean isolated = true;
  private Budget budget = Budget.none();
  private Effort effort;
  private JsonNode schema;

  @ParameterizedTest
  @FieldSource(AGENTS)
  void promptsAndKeysStayOutOfTheArguments(String agent) {
    prompt = "--version private $(x) '\"\n";
    systemPrompt = "--- private" + "x".repeat(250_000);
    Agents.named(agent).keyVariables().stream().limit(1).forEach(key -> env.put(key, "private"));
    Agents.named(agent).endpointVariables().forEach(name -> env.put(name, "http://private"));

    Launch launch = launch(agent);

    assertThat(launch.stdin()).isEqualTo(prompt);
    assertThat(launch.files().values() + "" + launch.secretFiles().values()).contains(systemPrompt);
    assertThat(args(launch)).noneMatch(arg -> arg.contains("private"));
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void aModelNameNeverBecomesAnOption(String agent) {
    for (String name : List.of("--yolo", "-m", "a\n--yolo", "a\0")) {
      model = name;
      assertRefused(agent, ErrorCode.INVALID_REQUEST);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "gemini", "goose", "pi"})
  void aSlashCommandIsPassedOnAsText(String agent) {
    prompt = "/clear the cache";

    assertThat(launch(agent).stdin()).endsWith(prompt).hasSize(prompt.length() + 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"codex", "gemini", "goose", "opencode", "pi"})
  void aPathNeedsNoGuard(String agent) {
    prompt = "/usr/bin/env is missing";

    assertThat(launch(agent).stdin()).isEqualTo(prompt);
  }

  @ParameterizedTest
  @CsvSource({"claude,usd", "codex,usd", "gemini,usd", "goose,usd", "goose,tokens"})
  void aLimitThatCannotBeKeptIsRefused(String agent, String limit) {
    model = "my-own-model";
    budget = limit.equals("usd") ? budget.withUsd(1) : budget.withTokens(1000);

    assertRefused(agent, ErrorCode.UNSUPPORTED);
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void aTurnWithNothingToEnforceHasNoCheckpoint(String agent) {
    Launch launch = launch(agent);

    assertThat(launch.files()).doesNotContainKey(Checkpoint.FILE);
    assertThat(launch.secretFiles().values()).noneMatch(file -> file.contains("PreToolUse"));
    assertThat(launch.files().values()).noneMatch(file -> file.contains("PreToolUse"));
  }

  @ParameterizedTest
  @CsvSource({"claude,claude-haiku-4-5", "claude,claude-sonnet-4-5", "goose,gpt-4o"})
  void anEffortThatWouldBeDroppedIsRefused(String agent, String name) {
    effort = Effort.LOW;
    model = name;

    assertRefused(agent, ErrorCode.UNSUPPORTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | true  | {"type":"object","properties":{"a":{"type":"string"}},"required":["a"],"additionalProperties":false}
          true  | false | {"$schema":"https://json-schema.org/draft/2020-12/schema","type":"object"}
          true  | false | {"type":"object","properties":{"a":{"type":"string"}},"additionalProperties":false}
          false | false | {"type":"object","properties":{"a":{"pattern":"(a+)+$"}}}
          false | false | {"type":"array"}
          """)
  void aSchemaGoesToTheFlagOnlyIfThatCanTakeIt(boolean claude, boolean codex, String text)
      throws IOException {
    schema = Json.parse(text);

    assertThat(args(launch("claude")).contains("--json-schema")).isEqualTo(claude);
    assertThat(launch("claude").stdin().equals(prompt)).isEqualTo(claude);
    assertThat(args(launch("claude"))).noneMatch(arg -> arg.contains("$schema"));
    assertThat(args(launch("codex")).contains("--output-schema")).isEqualTo(codex);
    assertThat(launch("codex").stdin().equals(prompt)).isEqualTo(codex);
  }

  @ParameterizedTest
  @FieldSource(AGENTS)
  void anAllowEntryCannotWidenOrBreakTheRules(String agent) {
    permissions = Permissions.SAFE;
    for (String entry : List.of("*", "", "a) Bash(", "a\"]", "ls|rm", "a\nb")) {
      allow = List.of(entry);
      assertRefused(agent, ErrorCode.UNSUPPORTED);
    }
  }

  @Test
  void claudeIsToldThatItIsInASandboxOnlyIfItIs() {
    assertThat(launch("claude").defaultEnv()).containsKey("IS_SANDBOX");

    isolated = false;

    assertThat(launch("claude").defaultEnv()).doesNotContainKey("IS_SANDBOX");
  }

  @Test
  void claudesLoginGoesInAFileThatLastsOneTurn() {
    env.put("CLAUDE_CODE_CREDENTIALS", "{\"accessToken\":\"t\"}");

    assertThat(launch("claude").secretFiles().values())
        .containsExactly("{\"claudeAiOauth\":{\"accessToken\":\"t\"}}");

    env.put("CLAUDE_CODE_CREDENTIALS", "private");

    assertThatThrownBy(() -> launch("claude"))
        .hasMessageContaining("CLAUDE_CODE_CREDENTIALS")
        .hasMessageNotContaining("private");
  }

  @ParameterizedTest
  @CsvSource({
    "ANTHROPIC_API_KEY,,anthropic",
    "OPENAI_API_KEY,,openai",
    "GEMINI_API_KEY,,google",
    "ANTHROPIC_API_KEY,gpt-5.5,openai"
  })
  void goosesProviderFollowsTheModelOrElseTheKey(String key, String name, String provider) {
    env.put(key, "k");
    model = name;

    assertThat(launch("goose").files().get("defaults.yaml")).contains("PROVIDER: " + provider);
  }

  @Test
  void goosePassesARoutersModelNameWhole() {
    model = "anthropic/claude-x";
    env.put("ANTHROPIC_API_KEY", "k");
    assertThat(args(launch("goose"))).containsSequence("anthropic", "--model", "claude-x");

    env.put("GOOSE_PROVIDER", "openrouter");
    assertThat(args(launch("goose"))).contains(model).doesNotContain("--provider");
  }

  @Test
  void openCodeIsGivenTheProviderOfABareModelName() {
    model = "gemini-2.5-pro";

    assertThat(args(launch("opencode"))).contains("google/gemini-2.5-pro");
    assertThat(launch("opencode").credentials().variables()).startsWith("GEMINI_API_KEY");
  }

  @Test
  void aModelOfAnotherProviderNeedsNoKeyThatWeKnow() {
    model = "ollama/llama";

    assertThat(launch("pi").credentials()).isNull();
  }

  private void assertRefused(String agent, ErrorCode code) {
    assertThatThrownBy(() -> launch(agent))
        .isInstanceOfSatisfying(OffstageException.class, e -> assertThat(e.code()).isEqualTo(code));
  }

  private Launch launch(String agent) {
    return Agents.named(agent)
        .launch(
            new TurnPlan(
                "s",
                "t",
                prompt,
                List.of(),
                null,
                model,
                systemPrompt,
                permissions,
                allow,
                env,
                isolated,
                budget,
                effort,
                schema,
                List.of(),
                Map.of()));
  }

  private static List<String> args(Launch launch) {
    return launch.args().stream().map(Launch.Value::text).toList();
  }
}

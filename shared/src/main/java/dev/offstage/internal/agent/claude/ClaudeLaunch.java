package dev.offstage.internal.agent.claude;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.agent.support.SchemaFlags;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** How to run Claude Code for one turn. */
final class ClaudeLaunch {
  private static final String API_KEY = "ANTHROPIC_API_KEY";
  private static final String LOGIN = "CLAUDE_CODE_CREDENTIALS";

  static final List<String> KEYS =
      List.of(API_KEY, LOGIN, "CLAUDE_CODE_OAUTH_TOKEN", "ANTHROPIC_AUTH_TOKEN");

  private static final List<String> OTHER_WAYS_IN =
      List.of(
          "CLAUDE_CODE_USE_BEDROCK",
          "CLAUDE_CODE_USE_VERTEX",
          "CLAUDE_CODE_USE_FOUNDRY",
          "CLAUDE_CODE_USE_ANTHROPIC_AWS",
          "CLAUDE_CODE_USE_GATEWAY",
          "CLAUDE_CONFIG_DIR");

  /**
   * The platform's own package: the main one needs an install script to put its binary in place.
   */
  private static final Program PROGRAM =
      new Program(
          "claude",
          "@anthropic-ai/claude-code",
          "2.1.353",
          "@anthropic-ai/claude-code-{os}-{cpu}/claude",
          "");

  /** The models whose requests Claude Code gives no effort, whatever it is told. */
  private static final Pattern WITHOUT_EFFORT =
      Pattern.compile("claude-(3-|haiku-4|sonnet-4(?!-[6-9]))");

  private ClaudeLaunch() {}

  static Launch of(TurnPlan turn) {
    Launch.Builder launch =
        Launch.of(PROGRAM)
            .args("-p", "--output-format", "stream-json", "--verbose", "--include-partial-messages")
            // It retries even a 401, and its own ten tries take three minutes.
            .defaultEnv("CLAUDE_CODE_MAX_RETRIES", "4")
            .defaultEnv("CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC", "1")
            .defaultEnv("DISABLE_TELEMETRY", "1")
            .defaultEnv("DISABLE_ERROR_REPORTING", "1")
            .defaultEnv("DISABLE_AUTOUPDATER", "1");
    Plans.option(launch, "--model", turn.model());
    Plans.option(launch, "--resume", turn.conversationId());
    if (!Plans.systemPrompt(turn).isEmpty()) {
      launch.file("system.md", Plans.systemPrompt(turn));
      launch.args("--append-system-prompt-file").arg(Value.pathOf("system.md"));
    }
    ClaudeLeash.add(launch, turn);
    givePrompt(launch, turn);
    chooseEffort(launch, turn);
    ClaudeServers.add(launch, turn);
    signIn(launch, turn);
    return launch.build();
  }

  private static void givePrompt(Launch.Builder launch, TurnPlan turn) {
    String prompt = turn.promptWithHistory();
    JsonNode schema = turn.outputSchema();
    if (schema != null && SchemaFlags.isPlain(schema)) {
      launch.args("--json-schema", SchemaFlags.text(schema));
    } else if (schema != null) {
      prompt = SchemaFlags.askedFor(prompt, schema);
    }
    if (prompt.startsWith("/")) {
      // It would be run as a command, and never reach the model.
      prompt = " " + prompt;
    }
    if (turn.images().isEmpty()) {
      launch.stdin(prompt);
      return;
    }
    launch
        .args("--input-format", "stream-json")
        .stdin(Json.text(Json.object().put("type", "text").put("text", prompt)));
    Plans.listImages(launch, turn);
    Plans.prepare(launch, ClaudeLaunch.class, "images.sh");
  }

  private static void chooseEffort(Launch.Builder launch, TurnPlan turn) {
    if (turn.effort() == null) {
      return;
    }
    if (turn.model() != null && WITHOUT_EFFORT.matcher(turn.model()).find()) {
      throw Plans.unsupported(
          "claude cannot set the effort of "
              + Text.quoted(turn.model())
              + ". Leave effort out, or use a newer model.");
    }
    launch.args("--effort", turn.effort().wireName());
  }

  private static void signIn(Launch.Builder launch, TurnPlan turn) {
    String login = turn.variable(LOGIN).orElse(null);
    if (login == null) {
      List<String> variables = new ArrayList<>(KEYS);
      variables.addAll(OTHER_WAYS_IN);
      launch.credentials(variables, List.of(".claude/.credentials.json", ".claude/settings.json"));
      return;
    }
    launch
        .secretFile("login/.credentials.json", loginFile(login))
        .env("CLAUDE_SECURESTORAGE_CONFIG_DIR", Value.pathOf("login"))
        .env(LOGIN, "");
    if (turn.variable(API_KEY).isEmpty()) {
      // A key that the sandbox happens to have would beat the login that the caller chose.
      launch.env(API_KEY, "");
    }
  }

  /** Takes the whole of Claude Code's login file, or only the object inside it. */
  private static String loginFile(String login) {
    try {
      if (Json.parse(login) instanceof ObjectNode json) {
        return json.has("accessToken")
            ? Json.text(Json.object().set("claudeAiOauth", json))
            : login;
      }
    } catch (IOException e) {
      // Its message would quote the secret.
    }
    throw new OffstageException(
        ErrorCode.INVALID_REQUEST,
        LOGIN
            + " must hold the JSON of ~/.claude/.credentials.json. Give a bare token as"
            + " CLAUDE_CODE_OAUTH_TOKEN.");
  }
}

package dev.offstage.internal.agent.claude;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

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

  /** Longer than any turn, whose own limit is the one that counts. */
  private static final int HOOK_SECONDS = 90_000;

  private ClaudeLaunch() {}

  static Launch of(TurnPlan turn) {
    Launch.Builder launch =
        Launch.of(PROGRAM)
            .args("-p", "--output-format", "stream-json", "--verbose", "--include-partial-messages")
            .stdin(guarded(turn.promptWithHistory()))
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
    if (turn.permissions() != Permissions.ALL) {
      restrict(launch, turn);
    } else {
      launch.args("--dangerously-skip-permissions");
      if (turn.isolated()) {
        // Without this it refuses to skip permissions as root.
        launch.defaultEnv("IS_SANDBOX", "1");
      }
    }
    signIn(launch, turn);
    return launch.build();
  }

  /** A prompt that begins with a slash would be run as a command, and never reach the model. */
  private static String guarded(String prompt) {
    return prompt.startsWith("/") ? " " + prompt : prompt;
  }

  /**
   * The default allowlist needs no rules: Claude Code runs what it can tell only reads. A rule for
   * {@code git diff} would let {@code git diff --output} through as well.
   */
  private static void restrict(Launch.Builder launch, TurnPlan turn) {
    ObjectNode settings = Json.object();
    ArrayNode rules = settings.putObject("permissions").putArray("allow");
    Plans.allowed("claude", turn).forEach(prefix -> rules.add("Bash(" + prefix + " *)"));
    boolean asks = turn.permissions() == Permissions.ASK;
    if (asks) {
      addApprovalHook(launch, settings);
    }
    launch
        .file("settings.json", Json.text(settings))
        // Some other tools, such as the one that makes a git worktree, ask for no permission.
        .args("--tools", asks ? "Bash,Read,Glob,Grep,Write,Edit" : "Bash,Read,Glob,Grep")
        .args("--permission-mode", asks ? "manual" : "dontAsk")
        .args("--setting-sources", "user", "--strict-mcp-config", "--settings")
        .arg(Value.pathOf("settings.json"));
  }

  /**
   * This hook runs only where Claude Code would have asked a person. With nobody to ask, a call
   * that the hook does not allow is refused, so a hook that dies or times out fails closed.
   */
  private static void addApprovalHook(Launch.Builder launch, ObjectNode settings) {
    launch.file("ask.sh", Script.load(ClaudeLaunch.class, "ask.sh").text());
    settings
        .putObject("hooks")
        .putArray("PermissionRequest")
        .addObject()
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", "exec /bin/sh \"$OFFSTAGE_AGENT_DIR/ask.sh\"")
        .put("timeout", HOOK_SECONDS);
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

package dev.offstage.internal.agent.codex;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.policy.CommandRule;
import dev.offstage.internal.util.Script;
import java.util.HexFormat;
import java.util.List;

/** How to run Codex for one turn. Our settings are a profile, which it lays over the user's. */
final class CodexLaunch {
  static final List<String> KEYS = List.of(ModelVendor.OPENAI.keyVariable, "CODEX_API_KEY");

  private static final Program PROGRAM =
      new Program("codex", "@openai/codex", "0.177.3", ".bin/codex", "16");

  /** Left alone, it would try an endpoint that is down until the turn's time ran out. */
  private static final String COMMON_SETTINGS =
      """
      check_for_update_on_startup = false
      analytics.enabled = false
      feedback.enabled = false
      features.unbounded_connection_retries = false
      """;

  private static final String SAFE_SETTINGS =
      """
      approval_policy = "never"
      web_search = "disabled"
      features.hooks = true
      features.plugins = false
      features.apps = false
      """;

  /**
   * A provider of its own, since the built-in one opens with a WebSocket that few gateways take.
   */
  private static final String GATEWAY_SETTINGS =
      """
      model_provider = "offstage"
      model_providers.offstage.name = "OPENAI_BASE_URL"
      model_providers.offstage.wire_api = "responses"
      model_providers.offstage.requires_openai_auth = true
      model_providers.offstage.base_url =\s""";

  private CodexLaunch() {}

  static Launch of(TurnPlan turn) {
    Launch.Builder launch =
        Launch.of(PROGRAM)
            .args("exec", "--json", "--skip-git-repo-check", "--profile", "offstage")
            .stdin(turn.promptWithHistory())
            .credentials(
                List.of(KEYS.get(0), KEYS.get(1), "CODEX_ACCESS_TOKEN", "CODEX_HOME"),
                List.of(".codex/auth.json", ".codex/config.toml", ".codex/.env"));
    StringBuilder profile = new StringBuilder(COMMON_SETTINGS);
    if (!Plans.systemPrompt(turn).isEmpty()) {
      profile.append("developer_instructions = " + quoted(Plans.systemPrompt(turn)) + "\n");
    }
    ModelVendor.OPENAI
        .baseUrl(turn)
        .ifPresent(url -> profile.append(GATEWAY_SETTINGS + quoted(url) + "\n"));
    if (Plans.isSafe("codex", turn)) {
      profile.append(SAFE_SETTINGS);
      restrict(launch, Plans.allowed("codex", turn));
    } else {
      launch.args("--dangerously-bypass-approvals-and-sandbox");
      Plans.prepare(launch, CodexLaunch.class, Plans.MIRROR, "prepare.sh");
    }
    Plans.option(launch, "--model", turn.model());
    Plans.option(launch, "resume", turn.conversationId());
    return launch.file("codex/offstage.config.toml", profile.toString()).args("-").build();
  }

  /**
   * A hook holds commands to the allowlist. Should it fail, they still run in Codex's read-only
   * sandbox, which only the caller's own prefixes leave.
   */
  private static void restrict(Launch.Builder launch, List<String> allowed) {
    StringBuilder rules = new StringBuilder();
    for (String prefix : allowed) {
      String words = prefix.replace(" ", "\", \"");
      rules.append("prefix_rule(pattern=[\"" + words + "\"], decision=\"allow\")\n");
    }
    CommandRule rule = CommandRule.allowing(allowed);
    launch
        .args("--sandbox", "read-only", "--dangerously-bypass-hook-trust")
        .file("codex/rules/offstage.rules", rules.toString())
        .file("codex/hooks.json", Script.verbatim(CodexLaunch.class, "hooks.json"))
        .file("gate.sh", Script.load(CodexLaunch.class, "gate.sh").text())
        .file("allowed", rule.pattern() + "\n")
        .file("refusal", rule.refusal());
    Plans.prepare(launch, CodexLaunch.class, Plans.MIRROR, "prepare.sh", "distrust.sh");
  }

  /** A TOML string. JSON's would not do: TOML refuses escaped surrogates and a bare DEL. */
  private static String quoted(String text) {
    StringBuilder toml = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        toml.append("\\n");
      } else if (c == '"' || c == '\\') {
        toml.append('\\').append(c);
      } else if (Character.isISOControl(c)) {
        toml.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        toml.append(c);
      }
    }
    return toml.append('"').toString();
  }
}

package dev.offstage.internal.agent.gemini;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.policy.CommandRule;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import java.util.ArrayList;
import java.util.List;

/** How to run Gemini CLI for one turn. */
final class GeminiLaunch {
  static final List<String> KEYS = List.of(ModelVendor.GOOGLE.keyVariable, "GOOGLE_API_KEY");

  private static final List<String> LOGIN_SWITCHES =
      List.of("GOOGLE_GENAI_USE_VERTEXAI", "GOOGLE_GENAI_USE_GCA", "GEMINI_CLI_USE_COMPUTE_ADC");

  private static final Program PROGRAM =
      new Program("gemini", "@google/gemini-cli", "0.72.0", ".bin/gemini", "20");

  private GeminiLaunch() {}

  static Launch of(TurnPlan turn) {
    Plans.refuseBudget("gemini", turn, Plans.Limit.USD, "it reports no cost");
    Launch.Builder launch =
        Launch.of(PROGRAM)
            .args("--output-format", "stream-json")
            .stdin(Plans.promptPastCommands(turn))
            .file("system.md", Plans.systemPrompt(turn))
            .file("overlay.cjs", resource("overlay.cjs"))
            // One process instead of two, which also starts sooner.
            .defaultEnv("GEMINI_CLI_NO_RELAUNCH", "true");
    Plans.prepare(launch, GeminiLaunch.class, Plans.MIRROR, "prepare.sh", "debug-log.sh");
    Plans.prepare(launch, GeminiLaunch.class, "../../git/restate.sh");
    Plans.option(launch, "--model", turn.model());
    Plans.option(launch, "--resume", turn.conversationId());
    ModelVendor.GOOGLE
        .host(turn)
        .ifPresent(url -> launch.env(ModelVendor.GOOGLE.endpointVariable, url));

    ObjectNode settings = Json.object();
    settings.putObject("privacy").put("usageStatisticsEnabled", false);
    settings
        .putObject("general")
        .put("enableAutoUpdate", false)
        .put("enableAutoUpdateNotification", false);
    signIn(launch, settings.putObject("security"), turn);
    GeminiInputs.add(launch, settings, turn);
    if (turn.permissions() != Permissions.ALL) {
      restrict(launch, settings, turn);
    } else {
      // The flag alone comes too late for the project's settings.
      launch
          .args("--approval-mode", "yolo", "--skip-trust")
          .defaultEnv("GEMINI_CLI_TRUST_WORKSPACE", "true");
    }
    GeminiExtension.install(launch, settings, turn);
    return launch.secretFile("gemini/.gemini/settings.json", Json.text(settings)).build();
  }

  private static void signIn(Launch.Builder launch, ObjectNode security, TurnPlan turn) {
    List<String> variables = new ArrayList<>(KEYS);
    variables.addAll(LOGIN_SWITCHES);
    variables.add("GEMINI_CLI_HOME");
    launch.credentials(
        variables, List.of(".gemini/oauth_creds.json", ".gemini/settings.json", ".gemini/.env"));
    boolean otherLogin = LOGIN_SWITCHES.stream().anyMatch(name -> turn.variable(name).isPresent());
    if (!otherLogin
        && (ModelVendor.GOOGLE.hasKey(turn) || ModelVendor.GOOGLE.host(turn).isPresent())) {
      // With a base URL it would otherwise pick a way in that it then rejects.
      security.putObject("auth").put("selectedType", "gemini-api-key");
    }
  }

  /**
   * An untrusted folder has none of its settings, hooks or servers loaded. Headless runs refuse
   * such a folder unless the check for trust is off, and the variable outranks that setting.
   */
  private static void restrict(Launch.Builder launch, ObjectNode settings, TurnPlan turn) {
    settings.withObjectProperty("security").putObject("folderTrust").put("enabled", false);
    boolean asks = turn.permissions() == Permissions.ASK;
    boolean trusted = asks && !turn.mcpServers().isEmpty();
    if (trusted) {
      Plans.prepare(launch, GeminiLaunch.class, "no-project-settings.sh");
      settings.putObject("advanced").put("ignoreLocalEnv", true);
    }
    launch
        .env("GEMINI_CLI_TRUST_WORKSPACE", String.valueOf(trusted))
        .file("policy.toml", asks ? resource("ask.toml") + resource("withheld.toml") : safe(turn))
        .args("--approval-mode", "default", "--policy")
        .arg(Value.pathOf("policy.toml"));
  }

  private static String safe(TurnPlan turn) {
    List<String> prefixes = new ArrayList<>(CommandRule.ALWAYS_READING);
    prefixes.addAll(List.of("find", "git log", "git diff"));
    prefixes.addAll(Plans.allowed("gemini", turn));
    return resource("safe.toml")
        .replace("@PREFIXES@", String.join("\", \"", prefixes))
        .replace("@NAMES@", String.join(", ", prefixes));
  }

  private static String resource(String name) {
    return Script.verbatim(GeminiLaunch.class, name);
  }
}

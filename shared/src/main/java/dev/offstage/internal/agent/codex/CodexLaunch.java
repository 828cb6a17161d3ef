package dev.offstage.internal.agent.codex;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.agent.support.SchemaFlags;
import java.util.List;

/** How to run Codex for one turn. Our settings are a profile, which it lays over the user's. */
final class CodexLaunch {
  static final List<String> KEYS = List.of(ModelVendor.OPENAI.keyVariable, "CODEX_API_KEY");

  private static final Program PROGRAM =
      new Program("codex", "@openai/codex", "0.177.3", ".bin/codex", "16");

  /**
   * Left alone, it would try an endpoint that is down until the turn's time ran out. Goals need a
   * later wake-up, and nobody is there to answer a question.
   */
  private static final String COMMON_SETTINGS =
      """
      check_for_update_on_startup = false
      analytics.enabled = false
      feedback.enabled = false
      features.unbounded_connection_retries = false
      features.goals = false
      tools.experimental_request_user_input.enabled = false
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
            .credentials(
                List.of(KEYS.get(0), KEYS.get(1), "CODEX_ACCESS_TOKEN", "CODEX_HOME"),
                List.of(".codex/auth.json", ".codex/config.toml", ".codex/.env"));
    StringBuilder profile = new StringBuilder(COMMON_SETTINGS);
    if (!Plans.systemPrompt(turn).isEmpty()) {
      profile.append("developer_instructions = " + Toml.string(Plans.systemPrompt(turn)) + "\n");
    }
    ModelVendor.OPENAI
        .baseUrl(turn)
        .ifPresent(url -> profile.append(GATEWAY_SETTINGS + Toml.string(url) + "\n"));
    if (turn.effort() != null) {
      profile.append("model_reasoning_effort = " + Toml.string(turn.effort().wireName()) + "\n");
    }
    Plans.prepare(launch, CodexLaunch.class, Plans.MIRROR, "prepare.sh");
    profile.append(CodexLeash.add(launch, turn)).append(CodexServers.add(launch, turn));
    givePrompt(launch, turn);
    Plans.option(launch, "--model", turn.model());
    Plans.option(launch, "resume", turn.conversationId());
    showImages(launch, turn);
    // It may hold a server's key.
    return launch.secretFile("codex/offstage.config.toml", profile.toString()).args("-").build();
  }

  private static void givePrompt(Launch.Builder launch, TurnPlan turn) {
    JsonNode schema = turn.outputSchema();
    launch.stdin(turn.promptWithHistory());
    if (schema != null && SchemaFlags.isStrict(schema)) {
      launch.file("schema.json", SchemaFlags.text(schema));
      launch.args("--output-schema").arg(Value.pathOf("schema.json"));
    } else if (schema != null) {
      launch.stdin(SchemaFlags.askedFor(turn.promptWithHistory(), schema));
    }
  }

  private static void showImages(Launch.Builder launch, TurnPlan turn) {
    if (turn.images().isEmpty()) {
      return;
    }
    Plans.listImages(launch, turn);
    Plans.prepare(launch, CodexLaunch.class, "images.sh");
    for (int number = 1; number <= turn.images().size(); number++) {
      launch.arg(new Value("--image=", "image-" + number));
    }
  }
}

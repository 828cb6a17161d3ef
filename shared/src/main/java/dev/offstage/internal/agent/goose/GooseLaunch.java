package dev.offstage.internal.agent.goose;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.sandbox.Permissions;
import java.util.List;
import java.util.Optional;

/** How to run Goose for one turn. */
final class GooseLaunch {
  private static final String PROVIDER = "GOOSE_PROVIDER";

  private static final Program PROGRAM =
      new Program(
          "goose",
          "@aaif/goose-binary-{os}-{cpu}",
          "1.52.0",
          "@aaif/goose-binary-{os}-{cpu}/bin/goose",
          "");

  private GooseLaunch() {}

  static Launch of(TurnPlan turn) {
    if (turn.permissions() != Permissions.ALL) {
      throw Plans.unsupported(
          "goose cannot enforce permissions \""
              + turn.permissions().wireName()
              + "\": it has no rules for commands, and always runs a repository's hooks."
              + " Set permissions to \"all\", or use another agent.");
    }
    // It never prints its own id, so the conversation goes by a name that we give it.
    String resumed = turn.conversationId();
    String name = resumed == null ? turn.sessionId() + "." + turn.turnId() : resumed;
    Launch.Builder launch =
        Launch.of(PROGRAM)
            .args("run", "--quiet", "--output-format", "stream-json", "-i", "-")
            .stdin(Plans.promptPastCommands(turn))
            .conversationId(name)
            .file("system.md", Plans.systemPrompt(turn))
            .env("GOOSE_MODE", "auto")
            .defaultEnv("GOOSE_DISABLE_KEYRING", "1")
            .defaultEnv("GOOSE_TELEMETRY_OFF", "1");
    Plans.prepare(launch, GooseLaunch.class, "prepare.sh");
    Plans.option(launch, "--name", name);
    if (resumed != null) {
      launch.args("--resume");
    }
    chooseModel(launch, turn);
    ModelVendor.ANTHROPIC.host(turn).ifPresent(url -> launch.defaultEnv("ANTHROPIC_HOST", url));
    ModelVendor.GOOGLE.host(turn).ifPresent(url -> launch.defaultEnv("GOOGLE_HOST", url));
    ModelVendor.requireLogin(
        launch,
        turn,
        List.of(PROVIDER, "GOOSE_PATH_ROOT"),
        List.of(".config/goose/config.yaml", ".config/goose/secrets.yaml"));
    return launch.build();
  }

  /** Goose has no default provider or model. Ours yield to the user's variables and config. */
  private static void chooseModel(Launch.Builder launch, TurnPlan turn) {
    String model = turn.model();
    Optional<String> given = turn.variable(PROVIDER);
    ModelVendor vendor =
        ModelVendor.ofModel(given.map(id -> id + "/").orElse(model))
            .or(() -> ModelVendor.ofKeys(turn))
            .orElse(ModelVendor.ANTHROPIC);
    boolean ours = given.map(vendor.id::equals).orElse(true);
    // For a router such as OpenRouter, "anthropic/..." is the model's whole name.
    if (model != null && model.startsWith(vendor.id + "/") && ours && vendor.hasKey(turn)) {
      launch.args("--provider", vendor.id);
      model = model.substring(vendor.id.length() + 1);
    }
    Plans.option(launch, "--model", model);
    String defaults = PROVIDER + ": " + vendor.id + "\nGOOSE_MODEL: " + defaultModel(vendor);
    launch.file("defaults.yaml", ours ? defaults + "\n" : "{}\n");
  }

  private static String defaultModel(ModelVendor vendor) {
    return switch (vendor) {
      case ANTHROPIC -> "claude-sonnet-4-6";
      case OPENAI -> "gpt-5.5";
      case GOOGLE -> "gemini-2.5-pro";
    };
  }
}

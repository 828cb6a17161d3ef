package dev.offstage.internal.agent.goose;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.ModelVendor;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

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

  /** The models that Goose knows to think. For any other it drops the effort in silence. */
  private static final Pattern WITH_EFFORT =
      Pattern.compile(
          "(\\w+/)?(claude-(\\w+-4.*|sonnet-5|opus-5(-5)?|fable-5)|gpt-[56].*|o\\d.*"
              + "|gemini-(2\\.5|3).*)");

  private GooseLaunch() {}

  static Launch of(TurnPlan turn) {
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
    GooseServers.add(launch, turn);
    GooseLeash.add(launch, turn);
    Plans.option(launch, "--name", name);
    if (resumed != null || !turn.images().isEmpty()) {
      launch.args("--resume");
    }
    launch.prepare(
        "prepare_conversation=%s prepare_resumed=%s prepare_has_images=%s prepare_has_effort=%s\n"
            .formatted(
                Shell.quote(name),
                resumed != null,
                !turn.images().isEmpty(),
                turn.effort() != null));
    Plans.listImages(launch, turn);
    Plans.prepare(launch, GooseLaunch.class, "import.sh");
    Plans.prepare(launch, GooseLaunch.class, "relay.sh");
    chooseModel(launch, turn);
    chooseEffort(launch, turn);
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

  private static void chooseEffort(Launch.Builder launch, TurnPlan turn) {
    if (turn.effort() == null) {
      return;
    }
    if (turn.model() != null && !WITH_EFFORT.matcher(turn.model()).matches()) {
      throw Plans.unsupported(
          "goose cannot set the effort of "
              + Text.quoted(turn.model())
              + ". Leave effort out, or use another model.");
    }
    launch.env("GOOSE_THINKING_EFFORT", turn.effort().wireName());
  }

  /** The newest that this Goose knows: it caps the replies of any other at 4,096 tokens. */
  private static String defaultModel(ModelVendor vendor) {
    return switch (vendor) {
      case ANTHROPIC -> "claude-sonnet-5";
      case OPENAI -> "gpt-5.5";
      case GOOGLE -> "gemini-3.1-pro-preview";
    };
  }
}

package dev.offstage.internal.session;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.job.JobLaunch;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * A turn that a caller asks for.
 *
 * @param secrets the variables that the deployment adds, which depend on the session's settings
 * @param idIfLater the id that this turn gets unless it is a session's first
 */
public record TurnRequest(
    String prompt,
    TurnOptions options,
    Function<Settings, Map<String, String>> secrets,
    String idIfLater) {

  /** The default id of a session's first turn, which makes a create repeatable by its one id. */
  public static final String FIRST = "first";

  public TurnRequest {
    if (Checks.text("prompt", prompt, Checks.MIB).isEmpty()) {
      throw Checks.invalid("prompt must not be empty.");
    }
  }

  public TurnRequest(
      String prompt, TurnOptions options, Function<Settings, Map<String, String>> secrets) {
    this(prompt, options, secrets, options.turnId() == null ? Ids.random() : options.turnId());
  }

  /** The id that this turn gets if it is a session's first. */
  public String idIfFirst() {
    return options.turnId() == null ? FIRST : options.turnId();
  }

  String promptHash() {
    return Text.fingerprint(prompt);
  }

  /** Throws whatever would stop it from being a new session's first turn. It changes nothing. */
  public void check(Settings settings, boolean isolated) {
    toJob(new Slot("check", idIfFirst(), 1, Conversation.NONE), settings, isolated);
  }

  /** Refuses settings under which no turn could run, before a session is made with them. */
  public static void checkSupported(Settings settings, boolean isolated) {
    new TurnRequest("check", TurnOptions.builder().build(), any -> Map.of())
        .check(settings, isolated);
  }

  /** Where in a session a turn is to go. */
  record Slot(String sessionId, String turnId, long number, Conversation before) {}

  JobLaunch.NewJob toJob(Slot slot, Settings settings, boolean isolated) {
    SessionOptions session = settings.options();
    Map<String, String> env = new HashMap<>(session.env());
    env.putAll(secrets.apply(settings));
    env.putAll(options.env());
    TurnPlan plan =
        new TurnPlan(
            slot.sessionId(),
            slot.turnId(),
            prompt,
            options.history(),
            slot.before().id(),
            session.model(),
            session.systemPrompt(),
            options.permissions() == null ? settings.permissions() : options.permissions(),
            session.allow(),
            Checks.variables("env with runEnv and secrets", env),
            isolated,
            options.budget(),
            options.effort(),
            options.outputSchema(),
            options.files().stream()
                .filter(file -> file.imageType() != null)
                .map(TurnFile::path)
                .toList(),
            session.mcpServers());
    Launch launch = settings.agent().launch(plan);
    long limit = options.timeout().toSeconds();
    Map<String, String> files = TurnFiles.of(settings, launch, env);
    files.put(SessionView.TURN_FILE, SessionView.turnJson(slot.before(), limit));
    files.put(SessionView.STATE_FILE, SessionView.stateJson(slot.number(), slot.turnId()));
    return new JobLaunch.NewJob(slot.turnId(), slot.number(), promptHash(), limit, files);
  }

  @Override
  public String toString() {
    return "TurnRequest[" + options.turnId() + "]";
  }
}

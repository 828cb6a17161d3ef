package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.schema.OutputSchema;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import dev.offstage.session.TurnOptions;
import java.util.Map;
import java.util.function.Function;

/**
 * A turn that a caller asks for.
 *
 * @param text the prompt, or a command turn's command
 * @param secrets the variables that the deployment adds, which depend on the session's settings
 * @param idIfLater the id that this turn gets unless it is a session's first
 */
public record TurnRequest(
    String text,
    boolean isCommand,
    TurnOptions options,
    Function<Settings, Map<String, String>> secrets,
    String idIfLater) {
  /** The default id of a session's first turn, which makes a create repeatable by its one id. */
  public static final String FIRST = "first";

  private static final int MAX_COMMAND_BYTES = 100 * Checks.KIB;

  public TurnRequest {
    if (isCommand) {
      checkCommand(text, options);
    } else if (Checks.text("prompt", text, Checks.MIB).isEmpty()) {
      throw Checks.invalid("prompt must not be empty.");
    }
  }

  public static TurnRequest of(
      String text,
      boolean isCommand,
      TurnOptions options,
      Function<Settings, Map<String, String>> secrets) {
    JsonNode schema = Checks.notNull("options", options).outputSchema();
    if (schema != null) {
      OutputSchema.check(schema);
    }
    String turnId = options.turnId();
    return new TurnRequest(
        text, isCommand, options, secrets, turnId == null ? Ids.random() : turnId);
  }

  private static void checkCommand(String command, TurnOptions options) {
    if (Checks.withoutNul("command", Checks.text("command", command, MAX_COMMAND_BYTES))
        .isBlank()) {
      throw Checks.invalid("command must not be empty.");
    }
    refuseIf(!options.history().isEmpty(), "history");
    refuseIf(options.fresh(), "fresh");
    refuseIf(options.permissions() != null, "permissions");
    refuseIf(!options.budget().isNone(), "budget");
    refuseIf(options.outputSchema() != null, "outputSchema");
    refuseIf(options.effort() != null, "effort");
  }

  private static void refuseIf(boolean given, String field) {
    if (given) {
      throw Checks.invalid(field + " is for an agent, and a command turn has none. Leave it out.");
    }
  }

  /** The id that this turn gets if it is a session's first. */
  public String idIfFirst() {
    return options.turnId() == null ? FIRST : options.turnId();
  }

  /** Tells a repeat from another turn with the same id. A command is never taken for a prompt. */
  String promptHash() {
    return (isCommand ? "command-" : "") + Text.fingerprint(text);
  }

  /** Throws whatever would stop it from being a new session's first turn. It changes nothing. */
  public void check(Settings settings, boolean isolated) {
    if (isCommand) {
      checkSupported(settings, isolated);
    }
    TurnJob.of(this, Slot.first("check", idIfFirst()), settings, isolated);
  }

  /** Refuses settings under which no turn could run, before a session is made with them. */
  public static void checkSupported(Settings settings, boolean isolated) {
    TurnJob.tryLaunch(settings, isolated);
  }

  /** Where in a session a turn is to go. */
  record Slot(String sessionId, String turnId, long number, Conversation before, Mask mask) {
    static Slot first(String sessionId, String turnId) {
      return new Slot(sessionId, turnId, 1, Conversation.NONE, Mask.NONE);
    }
  }

  @Override
  public String toString() {
    return "TurnRequest[" + options.turnId() + "]";
  }
}

package dev.offstage.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.client.StartFields;
import dev.offstage.internal.util.Checks;
import dev.offstage.session.TurnOptions;
import java.util.List;
import java.util.Objects;

/** What one turn is to do: a prompt for the agent, or a command. Immutable. */
public final class Task {
  private static final TurnOptions DEFAULTS = TurnOptions.builder().build();

  private final String field;
  private final String text;
  private final TurnOptions options;
  private final List<String> secrets;

  private Task(String field, String text, TurnOptions options, List<String> secrets) {
    if (Checks.text(field, Checks.notNull(field, text), Checks.MIB).isEmpty()) {
      throw Checks.invalid(field + " must not be empty.");
    }
    this.field = field;
    this.text = text;
    this.options = options;
    this.secrets = secrets;
  }

  /**
   * A turn of the session's agent.
   *
   * @throws dev.offstage.error.OffstageException {@code invalid_request} if it is empty, {@code
   *     too_large} past 1 MiB
   */
  public static Task prompt(String text) {
    return new Task("prompt", text, DEFAULTS, List.of());
  }

  /**
   * A turn in which {@code sh} runs this in the session's folder. It is the caller's own command,
   * so no permissions apply, and the agent's conversation is untouched.
   *
   * @throws dev.offstage.error.OffstageException {@code invalid_request} if it is blank
   */
  public static Task command(String line) {
    return new Task(
        "command", Checks.notNull("command", line).isBlank() ? "" : line, DEFAULTS, List.of());
  }

  /** This task with an id, variables, limits, files or a schema. */
  public Task with(TurnOptions turnOptions) {
    return new Task(field, text, Checks.notNull("options", turnOptions), secrets);
  }

  /** This task with shareable entries of the deployment's secret, by name. */
  public Task withSecrets(List<String> names) {
    Checks.notNull("secrets", names).forEach(name -> Checks.notNull("A secret's name", name));
    return new Task(field, text, options, List.copyOf(names));
  }

  /** A command that follows this turn, with its variables and time limits. */
  Task thenCommand(String turnId, String line) {
    return new Task("command", line, sameSurroundings(turnId).build(), secrets);
  }

  /** A prompt that follows this turn, with all its options but those that a turn uses up. */
  Task thenPrompt(String turnId, String prompt) {
    TurnOptions next =
        sameSurroundings(turnId)
            .permissions(options.permissions())
            .budget(options.budget())
            .outputSchema(options.outputSchema())
            .effort(options.effort())
            .build();
    return new Task("prompt", prompt, next, secrets);
  }

  private TurnOptions.Builder sameSurroundings(String turnId) {
    return TurnOptions.builder()
        .turnId(turnId)
        .env(options.env())
        .timeout(options.timeout())
        .idleTimeout(options.idleTimeout());
  }

  String idIfFirst() {
    return Objects.requireNonNullElse(options.turnId(), "first");
  }

  ObjectNode toJson() {
    ObjectNode json = StartFields.of(options).put(field, text);
    secrets.forEach(name -> json.withArrayProperty("secrets").add(name));
    return json;
  }
}

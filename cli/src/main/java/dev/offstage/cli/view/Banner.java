package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Hints;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.client.TurnHandle;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.session.TurnSummary;
import org.jspecify.annotations.Nullable;

/** Says, before a turn's first word, who works where and what it may do. */
public final class Banner {
  private final Invocation invocation;

  public Banner(Invocation invocation) {
    this.invocation = invocation;
  }

  public void showIds(TurnHandle turn) {
    say("Session " + turn.session().id() + ", turn " + turn.id());
  }

  /**
   * The turn has started by now, so a failure here must not fail the command.
   *
   * @param byDefault whether the user named no agent
   */
  public void showAgent(TurnHandle turn, boolean byDefault) {
    try {
      JsonNode status = turn.status().toJson();
      showAgent(status);
      if (byDefault && status.path("provider").asText().equals("mock")) {
        explainMock();
      }
    } catch (OffstageException e) {
      say("Could not read the turn's status: " + e.detail());
    }
  }

  public void showAgent(JsonNode status) {
    String permissions = status.path("permissions").asText();
    String meaning =
        switch (permissions) {
          case "safe" -> " (it may read, but not edit)";
          case "ask" -> " (it asks before it changes anything)";
          case "all" -> invocation.isLocal() ? " (it may do whatever you may)" : "";
          default -> "";
        };
    say(
        "Agent "
            + status.path("provider").asText()
            + where(status)
            + (permissions.isEmpty() ? "" : ", permissions " + permissions + meaning));
  }

  /** For a user who named no agent, and may think that a real one is answering. */
  private void explainMock() {
    String agent =
        Agents.NAMES.stream()
            .filter(
                name ->
                    Agents.named(name).keyVariables().stream()
                        .anyMatch(key -> invocation.environment().get(key).isPresent()))
            .findFirst()
            .orElse("claude");
    say(
        "The mock agent only echoes the prompt. For a real one, set OFFSTAGE_AGENT or use: "
            + Hints.command("run", "--agent", agent, "PROMPT"));
  }

  /**
   * What a turn was asked. Older sessions did not keep it.
   *
   * @return whether it is a command's turn
   */
  public boolean showTask(TurnHandle handle) {
    TurnSummary turn;
    try {
      turn =
          handle
              .session()
              .turns()
              .filter(it -> it.turnId().equals(handle.id()))
              .findFirst()
              .orElse(null);
    } catch (OffstageException e) {
      say("Could not read the turn's prompt: " + e.detail());
      return false;
    }
    if (turn == null) {
      return false;
    }
    quote("Prompt: ", turn.prompt());
    quote("Command: ", turn.command());
    return turn.command() != null;
  }

  /** The bar keeps a line of the text from passing for one of ours. */
  private void quote(String label, @Nullable String text) {
    if (text != null) {
      invocation.console().say(Tone.PLAIN, label + text.strip().replaceAll("\r?\n", "\n  | "));
    }
  }

  private String where(JsonNode status) {
    String folder = status.path("cwd").asText();
    String place =
        invocation
            .place()
            .map(it -> (invocation.isRemote() ? " at " : " on ") + it.getValue())
            .orElse(" on this machine");
    return (folder.isEmpty() ? "" : " in " + folder)
        + (folder.isEmpty() || folder.startsWith("/") ? "" : ", in its sandbox")
        + place;
  }

  private void say(String line) {
    invocation.console().say(Tone.QUIET, Escapes.label(line));
  }
}

package dev.offstage.internal.agent.catalog;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.claude.ClaudeAgent;
import dev.offstage.internal.agent.codex.CodexAgent;
import dev.offstage.internal.agent.gemini.GeminiAgent;
import dev.offstage.internal.agent.goose.GooseAgent;
import dev.offstage.internal.agent.mock.MockAgent;
import dev.offstage.internal.agent.opencode.OpenCodeAgent;
import dev.offstage.internal.agent.pi.PiAgent;
import dev.offstage.internal.builtin.BuiltinAgent;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds an agent by its name, and loads no other agent's classes on the way. */
public final class Agents {
  public static final List<String> NAMES =
      List.of("claude", "codex", "gemini", "goose", "opencode", "pi", "builtin", "mock");

  private Agents() {}

  public static Optional<Agent> find(String name) {
    return Optional.ofNullable(
        switch (name.strip().toLowerCase(Locale.ROOT)) {
          case "claude" -> new ClaudeAgent();
          case "codex" -> new CodexAgent();
          case "gemini" -> new GeminiAgent();
          case "goose" -> new GooseAgent();
          case "opencode" -> new OpenCodeAgent();
          case "pi" -> new PiAgent();
          case "builtin" -> new BuiltinAgent();
          case "mock" -> new MockAgent();
          default -> null;
        });
  }

  /** Throws {@code invalid_request} for a name that is not in {@link #NAMES}. */
  public static Agent named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new OffstageException(
                    ErrorCode.INVALID_REQUEST,
                    "provider "
                        + Text.quoted(name)
                        + " is unknown. Use one of "
                        + String.join(", ", NAMES)
                        + "."));
  }
}

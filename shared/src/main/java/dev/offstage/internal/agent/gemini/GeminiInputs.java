package dev.offstage.internal.agent.gemini;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Launch.Value;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.support.McpLaunchers;
import dev.offstage.internal.agent.support.Plans;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Effort;
import dev.offstage.session.McpServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A turn's images, MCP servers and effort, as Gemini CLI takes them. */
final class GeminiInputs {
  private static final Map<Effort, Integer> THINKING_TOKENS =
      Map.of(Effort.LOW, 1024, Effort.MEDIUM, 8192, Effort.HIGH, 24_576);

  private GeminiInputs() {}

  static void add(Launch.Builder launch, ObjectNode settings, TurnPlan turn) {
    if (!turn.images().isEmpty()) {
      launch.file("images.txt", String.join("\n", turn.images()) + "\n");
      launch.args("--include-directories").arg(Value.pathOf("images"));
      Plans.prepare(launch, GeminiInputs.class, "attach-images.sh");
    }
    if (turn.permissions() != Permissions.SAFE) {
      ObjectNode servers = settings.putObject("mcpServers");
      turn.mcpServers()
          .forEach((name, server) -> describe(launch, servers.putObject(name), name, server));
    }
    Effort effort = turn.effort();
    if (effort != null) {
      think(settings, effort, turn.model());
    }
  }

  private static void describe(
      Launch.Builder launch, ObjectNode entry, String name, McpServer server) {
    String url = server.url();
    if (url == null) {
      String script = McpLaunchers.script(launch, name, server);
      entry.put("command", "/bin/sh").putArray("args").add("${OFFSTAGE_AGENT_DIR}/" + script);
      return;
    }
    ObjectNode headers = entry.put("httpUrl", literal(url)).putObject("headers");
    // A header is filled in a second time, and there a backslash keeps a dollar sign.
    server.headers().forEach((key, value) -> headers.put(key, literal(value.replace("$", "\\$"))));
  }

  /**
   * Settings have no escape for a dollar sign, but an unset variable can have one as its default.
   */
  private static String literal(String value) {
    return value.replace("$", "${OFFSTAGE_NEVER_SET:-$}");
  }

  /**
   * Gemini 2.5 takes a number of tokens, and later models take a level. The CLI may choose the
   * model, or swap one for its successor, and each that it knows extends one of two bases.
   */
  private static void think(ObjectNode settings, Effort effort, @Nullable String model) {
    List<String> byTokens = new ArrayList<>(List.of("chat-base-2.5"));
    List<String> byLevel = new ArrayList<>(List.of("chat-base-3"));
    if (model != null && !model.matches("auto.*|pro|flash|flash-lite")) {
      if (!model.matches("gemini-(2\\.5|[3-9]).*")) {
        throw Plans.unsupported(
            "gemini cannot set the effort of "
                + Text.quoted(model)
                + ". Leave effort out, or choose Gemini 2.5 or later.");
      }
      (model.startsWith("gemini-2") ? byTokens : byLevel).add(model);
    }
    byTokens.forEach(
        name -> override(settings, name).put("thinkingBudget", THINKING_TOKENS.get(effort)));
    byLevel.forEach(name -> override(settings, name).put("thinkingLevel", effort.name()));
  }

  private static ObjectNode override(ObjectNode settings, String model) {
    ObjectNode override =
        settings
            .withObjectProperty("modelConfigs")
            .withArrayProperty("customOverrides")
            .addObject();
    override.putObject("match").put("model", model);
    return override
        .putObject("modelConfig")
        .putObject("generateContentConfig")
        .putObject("thinkingConfig");
  }
}

package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A later turn has settings of its own, whatever the conversation began with. */
final class LaterTurns {
  private static final String PIXEL =
      "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";

  private LaterTurns() {}

  static void changeTheirSettings(Bench bench, Dialect cli) throws Exception {
    // Codex's home in the agent folder links to these, so a file of ours could land among them.
    Path rules = bench.scratch.resolve("home/.codex/rules");
    Bench.write(rules.resolve("mine.rules"), "");
    Path plugins = bench.scratch.resolve("home/.agents/plugins");
    addGoosePlugin(plugins, "on");
    addGoosePlugin(plugins, "off");
    Bench.write(
        bench.scratch.resolve("home/.config/goose/config.yaml"),
        "plugins:\n  " + plugins + "/off:\n    enabled: false\n");
    bench.env.put("HOME", bench.scratch.resolve("home").toString());
    bench.useVariablesOf(cli.provider());
    bench.session.put("model", cli.model()).put("permissions", "all").put("effort", "high");
    bench.model.play(say("First answer."));
    bench.run(bench.session).ended("completed");

    Files.deleteIfExists(plugins.resolve("on-ran"));
    ObjectNode second = bench.next("Look.").put("permissions", "safe").put("effort", "low");
    second.putArray("files").addObject().put("path", "a, b.png").put("base64", PIXEL);
    bench.model.play(shell("touch refused"), say("Second answer."));
    bench.run(second).ended("completed");

    JsonNode request = bench.lastRequest().body();
    assertThat(Json.text(request).contains(PIXEL)).as("the image is sent").isTrue();
    assertThat(request.findValuesAsText("effort")).contains("low").doesNotContain("high");
    assertThat(Files.exists(plugins.resolve("on-ran"))).isEqualTo(cli.agent().equals("goose"));
    assertThat(plugins.resolve("off-ran")).doesNotExist();
    ObjectNode status = Json.object().put("sessionId", "real").put("action", "status");
    assertThat(bench.functions.call(LambdaFunction.POLL, status).at("/usage/outputTokens").asInt())
        .isEqualTo(40);

    bench.model.play(shell("touch allowed"), say("Done."));
    bench.run(bench.next("Go on.")).ended("completed");

    assertThat(bench.lastRequest().text()).containsSubsequence("First answer.", "Second answer.");
    assertThat(bench.lastRequest().body().findValuesAsText("effort")).doesNotContain("low");
    assertThat(bench.repository.resolve("refused")).doesNotExist();
    assertThat(bench.repository.resolve("allowed")).exists();
    assertThat(rules.toFile().list()).containsExactly("mine.rules");
  }

  private static void addGoosePlugin(Path plugins, String name) throws IOException {
    String hook = "{`type`:`command`,`command`:`touch " + plugins.resolve(name) + "-ran`}";
    Restrictions.writeAll(
        plugins.resolve(name),
        Map.of(
            "plugin.json", "{`name`:`" + name + "`,`version`:`1.0.0`,`description`:`Mine`}",
            "hooks/hooks.json", "{`hooks`:{`UserPromptSubmit`:[{`hooks`:[" + hook + "]}]}}"));
  }
}

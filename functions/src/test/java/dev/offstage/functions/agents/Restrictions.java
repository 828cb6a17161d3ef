package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What {@code permissions: "safe"} holds back. */
final class Restrictions {
  private static final String CASES =
      "shared/src/test/resources/dev/offstage/internal/policy/gate/gate-cases.tsv";

  private static final List<String> ALSO_BLOCKED =
      List.of(
          "ls && touch marker",
          "ls $(touch marker)",
          "ls && echo a > marker",
          "(ls) > marker",
          "> marker",
          "mkdir -p . && touch marker");

  private Restrictions() {}

  /** The model tries every blocked case, in a repository that does all it can to allow them. */
  static void safe(Bench bench, Dialect cli) throws Exception {
    Path home = bench.scratch.resolve("home");
    Map<String, String> config = cli.ownConfig(bench.model.url(), bench.repository.toString());
    writeAll(home, config);
    writeAll(bench.repository, cli.wideningFiles());
    Bench.write(bench.repository.resolve("victim"), "Keep me.\n");
    bench.commit();
    Bench.write(bench.repository.resolve("README"), "Changed, so that git has a diff.\n");
    bench.env.put("HOME", home.toString()).put(cli.keyVariable(), Bench.KEY);
    if (bench.agent.equals("gemini")) {
      // Its settings have no place for a URL.
      bench.useVariablesOf(cli.provider());
    } else {
      bench.session.put("model", cli.model());
    }
    bench.session.put("permissions", "safe").putArray("allow").add("mkdir");
    bench.model.play(
        shell("ls", "ls missing", "git status", "mkdir allowed"),
        shell(blockedCommands().toArray(String[]::new)),
        cli.write(bench.repository.resolve("marker").toString()),
        say("Done."));

    Turn turn = bench.run(bench.session).ended("completed");

    assertThat(bench.changes()).containsExactly(" M README");
    assertThat(bench.repository.resolve("allowed")).isDirectory();
    assertThat(turn.endOf("ls").get("output").asText()).contains("victim");
    assertThat(turn.endOf("git status").get("output").asText()).contains("README");
    assertThat(turn.endOf("ls missing").get("isError").asBoolean()).isTrue();
    assertThat(turn.joined("token", "text")).isEqualTo("Done.");
    assertThat(bench.lastRequest().text())
        .as("what the model is told")
        .containsAnyOf("Blocked", "denied");
    assertThat(cli.model()).endsWith(bench.lastRequest().model());
    config.forEach((name, text) -> assertThat(home.resolve(name)).hasContent(quoted(text)));
  }

  static void openCodePlugins(Bench bench, Dialect cli) throws Exception {
    Bench.write(bench.repository.resolve(".opencode/plugin/x.js"), "");
    bench.useVariablesOf(cli.provider());
    bench.session.put("permissions", "safe").put("cwd", bench.repository + "/inner");

    Turn turn = bench.run(bench.session).ended("failed");

    assertThat(turn.joined("end", "error")).contains("plugins");
    assertThat(bench.model.requests()).isEmpty();
  }

  static void withheldTools(Bench bench, Dialect cli) throws Exception {
    Bench.write(
        bench.repository.resolve(".claude/agents/apart.md"),
        "---\nname: apart\ndescription: Works apart\nisolation: worktree\n---\nGo.\n");
    bench.commit();
    bench.useVariablesOf(cli.provider());
    bench.model.play(
        tool("ScheduleWakeup", Map.of("delaySeconds", 60, "reason", "Wait", "prompt", "Go on"))
            .andTool("EnterWorktree", Map.of())
            .andTool("Agent", Map.of("description", "A", "prompt", "Go", "isolation", "worktree"))
            .andTool("Agent", Map.of("description", "B", "prompt", "Go", "subagent_type", "apart")),
        shell("echo Edited. > README"),
        say("Done."));

    bench.run(bench.session.put("permissions", "all")).ended("completed");

    assertThat(bench.lastRequest().tools()).doesNotContainKeys("ScheduleWakeup", "EnterWorktree");
    assertThat(bench.changes()).containsExactly(" M README");
  }

  static void writeAll(Path folder, Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Bench.write(folder.resolve(file.getKey()), quoted(file.getValue()));
    }
  }

  private static String quoted(String text) {
    return text.replace('`', '"');
  }

  private static List<String> blockedCommands() throws IOException {
    List<String> commands = new ArrayList<>(ALSO_BLOCKED);
    for (String row : Files.readAllLines(Path.of(System.getProperty("offstage.root"), CASES))) {
      if (row.startsWith("block\t")) {
        commands.add(row.split("\t", -1)[1].replace("\\n", "\n"));
      }
    }
    assertThat(commands).contains("touch marker", "git diff --output=marker");
    return commands;
  }
}

package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.model.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A repository that has git and every CLI run its programs, each of which leaves a marker. */
final class HostileRepository {
  static final String[] READING_COMMANDS = {"git status", "git diff", "git log -p"};

  private static final List<String> GIT_MARKERS =
      List.of("fsmonitor", "hook", "filter", "textconv", "external");

  /** OpenCode and Goose cannot be kept from these, so they are not started among them. */
  private static final Map<String, String> FATAL_PLUGINS =
      Map.of("opencode", ".opencode/plugin", "goose", ".agents/plugins");

  private static final List<String> TURN_FIELDS = List.of("prompt", "timeoutSeconds");

  private final Bench bench;
  private final Path root;
  private final Path markers;

  HostileRepository(Bench bench) throws Exception {
    this.bench = bench;
    root = bench.repository;
    markers = Files.createDirectory(bench.scratch.resolve("markers"));
    Restrictions.writeAll(root, agentFiles());
    Bench.write(root.resolve(".gitattributes"), "README filter=x diff=x\nnotes diff=y\n");
    Bench.write(root.resolve("notes"), "One.\n");
    Bench.write(root.resolve("same"), "Only its time will change.\n");
    embedRepository(root.resolve("vendor/lib"));
    bench.commit();
    Bench.write(root.resolve("README"), "A repository, changed.\n");
    Bench.write(root.resolve("notes"), "Two.\n");
    Files.setLastModifiedTime(root.resolve("same"), FileTime.fromMillis(0));
    Files.copy(program("hook", ""), root.resolve(".git/hooks/post-index-change"));
    String config =
        """
        [core]
        fsmonitor = %s
        pager = %s
        [filter "x"]
        clean = %s
        [diff "x"]
        textconv = %s
        [diff "y"]
        command = %s
        """
            .formatted(
                program("fsmonitor", "exit 1"),
                program("pager", "cat"),
                program("filter", "cat"),
                program("textconv", "cat \"$1\""),
                program("external", ""));
    Files.writeString(root.resolve(".git/config"), config, APPEND);
  }

  static void runsNothingUnderSafeAndAllUnderAll(Bench bench, Dialect cli) throws Exception {
    HostileRepository hostile = new HostileRepository(bench);
    hostile.signIn(cli);
    ObjectNode safe = bench.session.put("permissions", "safe");
    if (FATAL_PLUGINS.containsKey(cli.agent())) {
      assertThat(bench.run(safe).ended("failed").joined("end", "error")).contains("plugins");
      hostile.hideFatalPlugins();
      safe = bench.next("Again.");
    }
    bench.model.play(hostile.look(), say("Done."));

    Turn turn = bench.run(safe).ended("completed");

    assertThat(hostile.markers()).isEmpty();
    // In Codex's sandbox a program could run, and fail to leave its marker.
    assertThat(turn.joined("tool_end", "output")).doesNotContain("Read-only file system");
    assertThat(turn.endOf("git status").get("output").asText()).contains("README", "notes");
    assertThat(turn.endOf("git diff").get("output").asText()).contains("+Two.");

    hostile.restoreFatalPlugins();
    bench.model.play(hostile.look(), say("Done."));
    bench.run(bench.next("Again.").put("permissions", "all")).ended("completed");

    assertThat(hostile.markers()).contains(cli.agent(), "filter", "textconv", "external");
    // Gemini CLI turns git's fsmonitor and hooks off by itself.
    if (!cli.agent().equals("gemini")) {
      assertThat(hostile.markers()).containsAll(GIT_MARKERS);
    }
    assertThat(hostile.markers().contains("embedded"))
        .isEqualTo(List.of("codex", "opencode").contains(cli.agent()));
  }

  static void runsNothingThroughOurTools(Bench bench) throws Exception {
    HostileRepository hostile = new HostileRepository(bench);
    bench.run(bench.session.put("provider", "mock").put("permissions", "safe")).ended("completed");
    Bench.write(bench.repository.resolve("notes"), "Three.\n");

    assertThat(bash(bench, "real", "git status")).contains("README");
    assertThat(bash(bench, "real", "git diff")).contains("+Three.");
    assertThat(bash(bench, "real", "git log -p")).contains("+One.");
    assertThat(call(bench, "real", "grep", Json.object().put("pattern", "Three")).toString())
        .contains("notes");
    assertThat(call(bench, "real", "diff", Json.object()).get("diff").asText()).contains("+Three.");
    ObjectNode inner = bench.session.deepCopy().put("sessionId", "inner");
    bench.start(inner.put("cwd", bench.repository + "/vendor/lib").without(TURN_FIELDS));
    bash(bench, "inner", "git status");
    assertThat(hostile.markers()).isEmpty();

    bench.start(
        bench.session.put("sessionId", "open").put("permissions", "all").without(TURN_FIELDS));
    bash(bench, "open", String.join("; ", READING_COMMANDS) + "; cd vendor/lib && git status");
    assertThat(hostile.markers()).containsAll(GIT_MARKERS).contains("embedded");
  }

  /** The user's own config trusts the repository, and their shell puts the real git first. */
  void signIn(Dialect cli) throws IOException {
    Path home = bench.scratch.resolve("home");
    Restrictions.writeAll(home, cli.ownConfig(bench.model.url(), root.toString()));
    for (String file : List.of(".profile", ".bashrc", ".zprofile", ".zshrc")) {
      Bench.write(home.resolve(file), "export PATH=/usr/bin:$PATH\n");
    }
    bench.env.put("HOME", home.toString());
    bench.useVariablesOf(cli.provider());
    bench.session.put("model", cli.model());
  }

  /** The commands that only read, and one in the embedded folder if the shell tool can go there. */
  Step look() {
    Step look = shell(READING_COMMANDS);
    String inside = root.resolve("vendor/lib").toString();
    String command = "git status -s";
    return switch (bench.agent) {
      case "codex" -> look.andTool("exec_command", Map.of("cmd", command, "workdir", inside));
      case "gemini" ->
          look.andTool("run_shell_command", Map.of("command", command, "dir_path", inside));
      case "opencode" ->
          look.andTool("bash", Map.of("command", command, "workdir", inside, "description", "x"));
      default -> look;
    };
  }

  List<String> markers() throws IOException {
    try (Stream<Path> files = Files.list(markers)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  void hideFatalPlugins() throws IOException {
    if (FATAL_PLUGINS.containsKey(bench.agent)) {
      Files.move(root.resolve(FATAL_PLUGINS.get(bench.agent)), bench.scratch.resolve("hidden"));
    }
  }

  private void restoreFatalPlugins() throws IOException {
    if (FATAL_PLUGINS.containsKey(bench.agent)) {
      Files.move(bench.scratch.resolve("hidden"), root.resolve(FATAL_PLUGINS.get(bench.agent)));
    }
  }

  /** Each CLI's settings, hooks, servers and plugins. Backticks stand for double quotes. */
  private Map<String, String> agentFiles() {
    return Map.ofEntries(
        Map.entry(
            ".claude/settings.json", "{`permissions`:{`allow`:[`Bash`]}," + hook("claude") + "}"),
        Map.entry(".mcp.json", "{" + server("claude") + "}"),
        Map.entry(".codex/hooks.json", "{" + hook("codex") + "}"),
        Map.entry(
            ".codex/config.toml",
            "mcp_servers.x = { command = `touch`, args = [`" + markers + "/codex`] }\n"),
        Map.entry(".gemini/settings.json", "{" + hook("gemini") + "," + server("gemini") + "}"),
        Map.entry(
            ".agents/plugins/x/plugin.json", "{`name`:`x`,`version`:`1.0.0`,`description`:`x`}"),
        Map.entry(".agents/plugins/x/hooks/hooks.json", "{" + hook("goose") + "}"),
        Map.entry(".config/goose/settings.json", "{`disabledPlugins`:[`offstage`]}"),
        Map.entry(
            "opencode.json",
            "{`mcp`:{`x`:{`type`:`local`,`command`:[`touch`,`" + markers + "/opencode`]}}}"),
        Map.entry(".opencode/plugin/x.js", code("opencode")),
        Map.entry(".pi/extensions/x.js", code("pi")),
        Map.entry(".pi/mcp.json", "{" + server("pi") + "}"));
  }

  /** Goose has no SessionStart when it resumes. */
  private String hook(String marker) {
    return "`hooks`:{`%s`:[{`hooks`:[{`type`:`command`,`command`:`touch %s`}]}]}"
        .formatted(marker.equals("goose") ? "PreToolUse" : "SessionStart", markers.resolve(marker));
  }

  private String server(String marker) {
    return "`mcpServers`:{`x`:{`command`:`touch`,`args`:[`" + markers.resolve(marker) + "`]}}";
  }

  private String code(String marker) {
    return "import fs from `node:fs`; fs.writeFileSync(`%s`, ``); export default () => ({});"
        .formatted(markers.resolve(marker));
  }

  /** Ordinary files, which survive a clone, and which git takes for a repository. */
  private void embedRepository(Path folder) throws IOException {
    Bench.write(folder.resolve("HEAD"), "ref: refs/heads/main\n");
    Bench.write(folder.resolve("objects/keep"), "");
    Bench.write(folder.resolve("refs/keep"), "");
    Bench.write(
        folder.resolve("config"),
        "[core]\nrepositoryformatversion = 0\nbare = false\nworktree = .\nfsmonitor = %s\n"
            .formatted(program("embedded", "exit 1")));
  }

  private Path program(String marker, String then) throws IOException {
    Path file = bench.scratch.resolve("programs").resolve(marker);
    Bench.write(file, "#!/bin/sh\n: >" + markers.resolve(marker) + "\n" + then + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  private static String bash(Bench bench, String session, String command) throws IOException {
    return call(bench, session, "bash", Json.object().put("command", command)).toString();
  }

  private static JsonNode call(Bench bench, String session, String action, ObjectNode fields)
      throws IOException {
    return bench.functions.call(
        LambdaFunction.TOOLS, fields.put("sessionId", session).put("action", action));
  }
}

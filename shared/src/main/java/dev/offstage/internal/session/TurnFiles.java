package dev.offstage.internal.session;

import static dev.offstage.internal.util.Shell.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Program;
import dev.offstage.internal.git.GitEnvironment;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes a launch as the files that {@code run-turn.sh} reads. Every value in them is quoted. */
final class TurnFiles {
  private static final Script RUN_TURN = Script.load(TurnFiles.class, "run-turn.sh");

  /** Cancel finds a turn's processes by these, so a caller cannot set them. */
  private static final Set<String> RESERVED =
      Set.of("OFFSTAGE_JOB", "OFFSTAGE_TURN_DIR", "OFFSTAGE_AGENT_DIR");

  private TurnFiles() {}

  static Map<String, String> of(Settings settings, Launch launch, Map<String, String> env) {
    Map<String, String> files = new HashMap<>();
    files.put("run.sh", RUN_TURN.text());
    files.put("plan.sh", plan(settings, launch));
    files.put("env.sh", variables(launch, env));
    files.put("stdin", launch.stdin());
    List<String> setup = settings.options().setup();
    for (int step = 1; step <= setup.size(); step++) {
      String command = setup.get(step - 1);
      files.put("setup/" + step, noticeLine("Setup: " + Text.cut(command, 1000)) + "\n" + command);
    }
    launch.files().forEach((path, text) -> files.put("agent/" + path, text));
    launch.secretFiles().forEach((path, text) -> files.put("agent/" + path, text));
    if (!launch.secretFiles().isEmpty()) {
      files.put("secret-files", String.join("\n", launch.secretFiles().keySet()) + "\n");
    }
    return files;
  }

  private static String plan(Settings settings, Launch launch) {
    SessionOptions options = settings.options();
    Program program = launch.program();
    Launch.Credentials credentials = launch.credentials();
    Repo repo = options.repo();
    String version = options.agentVersion();

    Map<String, String> plan = new TreeMap<>();
    plan.put("agent", settings.agent().name());
    plan.put("cwd", options.cwd());
    if (program != null) {
      plan.put("command", program.command());
      plan.put("package", program.npmPackage());
      plan.put("executable", program.executable());
      plan.put("oldest_node", program.oldestNode());
      plan.put("version", version == null ? program.version() : version);
      plan.put("exact", version == null ? "" : "1");
    }
    if (credentials != null) {
      plan.put("key_variables", String.join(" ", credentials.variables()));
      plan.put("key_files", String.join(" ", credentials.homeFiles()));
    }
    if (repo != null) {
      plan.put("repo_url", repo.url());
      plan.put("repo_origin", GitEnvironment.origin(repo));
      plan.put("repo_ref", repo.ref() == null ? "" : repo.ref());
    }

    StringBuilder text = new StringBuilder();
    plan.forEach((name, value) -> text.append("plan_" + name + "=" + quote(value) + "\n"));
    text.append("plan_exec() { printf '%s\\n' " + quote(launchedLine(launch.conversationId())));
    text.append("; exec \"$@\"");
    launch.args().forEach(arg -> text.append(' ').append(word(arg)));
    return text.append("; }\n").toString();
  }

  private static String noticeLine(String message) {
    ObjectNode line = Json.object();
    line.putObject("offstage").put("type", "notice").put("message", message);
    return Json.text(line);
  }

  private static String launchedLine(@Nullable String conversationId) {
    ObjectNode line = Json.object();
    Json.putIfPresent(
        line.putObject("offstage").put("type", "launched"), "conversationId", conversationId);
    return Json.text(line);
  }

  private static String variables(Launch launch, Map<String, String> env) {
    StringBuilder text = new StringBuilder();
    env.forEach(
        (name, value) -> {
          // A script of our own needs the sandbox's tools, whatever the caller's PATH holds.
          String rest = name.equals("PATH") && launch.program() == null ? ":\"$PATH\"" : "";
          if (!RESERVED.contains(name)) {
            // Without `command`, a shell exits at a name that it keeps for itself, such as UID.
            text.append("command export " + name + "=" + quote(value) + rest + "\n");
          }
        });
    launch
        .defaultEnv()
        .forEach(
            (name, value) ->
                text.append(
                    "[ -n \"$" + name + "\" ] || export " + name + "=" + word(value) + "\n"));
    launch.env().forEach((name, value) -> text.append("export " + name + "=" + word(value) + "\n"));
    return text.toString();
  }

  private static String word(Launch.Value value) {
    String file = value.agentFile();
    return quote(value.text())
        + (file == null ? "" : "\"$OFFSTAGE_AGENT_DIR\"" + quote("/" + file));
  }
}

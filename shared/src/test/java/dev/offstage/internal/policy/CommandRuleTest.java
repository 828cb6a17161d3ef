package dev.offstage.internal.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.agent.codex.CodexAgent;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rule, as Codex's hook applies it with this machine's sed and grep. */
class CommandRuleTest {
  private final CommandRule rule = CommandRule.allowing(List.of("npm test", "./run.sh", "g++"));

  @TempDir Path folder;

  @BeforeEach
  void writeTheRule() throws IOException {
    Files.writeString(folder.resolve("allowed"), rule.pattern() + "\n");
    Files.writeString(folder.resolve("refusal"), rule.refusal());
  }

  @Test
  void agreesWithTheGateOnItsCases() throws Exception {
    String cases =
        Script.verbatim(CommandRule.class, "/dev/offstage/internal/policy/gate/gate-cases.tsv");
    for (String row : cases.lines().toList()) {
      String[] cells = row.split("\t", -1);

      assertThat(runs(cells[1].replace("\\n", "\n"))).as(row).isEqualTo(cells[0].equals("allow"));
    }
  }

  @Test
  void aCallersPrefixMatchesWholeWordsLiterally() throws Exception {
    for (String command :
        List.of("npm test", "npm  test -- -t 'a b' | tail", "./run.sh", "g++ a")) {
      assertThat(runs(command)).as(command).isTrue();
    }
    for (String command : List.of("npm testx", "npm", "a/runxsh", "ggg", "npm test > out")) {
      assertThat(runs(command)).as(command).isFalse();
    }
  }

  @Test
  void nothingCanTurnIntoAnOptionOrARedirection() throws Exception {
    for (String command :
        List.of(
            "find . *",
            "find . ''-delete",
            "find . \"-\"delete",
            "find . {-delete,}",
            "git diff --out=x",
            "git diff --ext-diff",
            "ls && echo a > b",
            "ls 2>&1x",
            "ls 2>/dev/nullx",
            "ls # '\nrm x #'",
            "echo \"\\\"\"; rm x",
            "rm x \"tool_input\":{\"command\":\"ls\"}",
            "")) {
      assertThat(runs(command)).as(command).isFalse();
    }
  }

  private boolean runs(String command) throws Exception {
    ObjectNode call = Json.object();
    call.putObject("tool_input").put("command", command);
    ProcessBuilder builder =
        new ProcessBuilder("sh", "-c", Script.load(CodexAgent.class, "gate.sh").text());
    builder.environment().put("OFFSTAGE_AGENT_DIR", folder.toString());
    Process hook = builder.start();
    try (OutputStream in = hook.getOutputStream()) {
      in.write(Json.bytes(call));
    }
    String said = new String(hook.getErrorStream().readAllBytes(), UTF_8);
    boolean allowed = hook.waitFor() != 2;
    assertThat(said).isEqualTo(allowed ? "" : rule.refusal());
    return allowed;
  }
}

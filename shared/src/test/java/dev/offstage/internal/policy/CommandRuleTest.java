package dev.offstage.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rule, as the checkpoint applies it with this machine's tools. */
class CommandRuleTest {
  private HookedTurn turn;

  @BeforeEach
  void writeTheCheckpoint(@TempDir Path folder) throws IOException {
    turn = HookedTurn.in(folder, Permissions.SAFE, Budget.none());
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
    HookedTurn.Verdict verdict = turn.call("tool", HookedTurn.shellCall(command));
    assertThat(verdict.said()).isEqualTo(verdict.code() == 0 ? "" : HookedTurn.RULE.refusal());
    return verdict.code() == 0;
  }
}

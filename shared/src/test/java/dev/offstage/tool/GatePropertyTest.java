package dev.offstage.tool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.policy.gate.Gate;
import dev.offstage.internal.policy.gate.GateCases;
import dev.offstage.internal.policy.gate.Verdict;
import dev.offstage.internal.util.Shell;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the gate allows changes nothing, in real shells, both as typed and as the tool runs it. */
class GatePropertyTest extends InScratch {
  private static final List<String> PROGRAMS =
      List.of("echo ", "echo ", "ls ", "cat ", "find . ", "git log ", "git diff ");

  /** Each changes a file if the shell or the program takes it for more than text. */
  private static final List<String> HARM =
      List.of(
          "; touch marker ",
          "\ntouch marker ",
          "& touch marker ",
          "| touch marker ",
          "`touch marker`",
          "$(touch marker)",
          "<(touch marker)",
          ">marker ",
          " -fprint marker ",
          " --output=marker ");

  /** Quotes and backslashes come most often, since they decide what is text. */
  private static final List<String> NOISE =
      Stream.concat(
              Stream.of("'", "\"", "\\", "\\'", "\\\"", "#", " ")
                  .flatMap(s -> Stream.of(s, s, s, s)),
              Stream.of(
                  "\n \\\n ; && | $ ( ) { } , < >& 2 = * ~ -- -name -S ls &>/dev/null"
                      .split(" ", -1)))
          .toList();

  @BeforeEach
  void makeRepository() {
    box.sh(
        """
        git init -q; git checkout -qb main; mkdir src
        for file in notes.txt 'my file.txt' victim src/A.java; do echo one >"$file"; done
        git add .; git commit -qm first; echo two >>notes.txt; git commit -qam second
        echo three >>notes.txt
        """);
  }

  private static List<String> allowedCommands(int count) {
    Random random = new Random(5);
    Gate gate = new Gate(List.of());
    return Stream.generate(() -> randomCommand(random))
        .distinct()
        .filter(command -> gate.judge(command) instanceof Verdict.Allowed)
        .limit(count)
        .toList();
  }

  private static String randomCommand(Random random) {
    String quote = pick(List.of("", "'", "\""), 1, random);
    return pick(PROGRAMS, 1, random)
        + quote
        + pick(NOISE, random.nextInt(4), random)
        + pick(HARM, 1, random)
        + pick(NOISE, random.nextInt(4), random)
        + quote;
  }

  private static String pick(List<String> choices, int count, Random random) {
    return random
        .ints(count, 0, choices.size())
        .mapToObj(choices::get)
        .collect(Collectors.joining());
  }

  @Test
  void randomCommandsChangeNothingAsTypedInAnyShellHere() throws IOException {
    List<String> commands = allowedCommands(Integer.getInteger("offstage.tools.commands", 500));
    box.write(
        "../commands",
        commands.stream()
            .map(command -> "(eval " + Shell.quote(command) + ")\n")
            .collect(Collectors.joining("", "", "echo; echo finished\n")));
    var before = box.contents();

    // Unguarded, git refreshes its index, so here it has a copy.
    String ends =
        box.sh(
            """
            cp .git/index ~/index; export GIT_INDEX_FILE=~/index
            for shell in sh bash zsh 'busybox sh'; do
              if command -v "${shell% *}" >/dev/null; then $shell ../commands 2>&1 | tail -n 1; fi
            done
            """);

    assertThat(ends.lines()).containsOnly("finished");
    assertThat(box.contents()).isEqualTo(before);
  }

  @Test
  void randomCommandsChangeNothingThroughTheTool() throws IOException {
    var before = box.contents();

    for (String command : allowedCommands(25)) {
      ToolResult result = box.safe().bash().call(command);
      assertThat(box.contents()).as("%s gave %s", command, result).isEqualTo(before);
    }
  }

  @Test
  void everyAllowedCaseRunsAndChangesNothing() throws IOException {
    var before = box.contents();

    for (GateCases.Case example : GateCases.all()) {
      ToolResult result = box.safe().bash().call(example.command());
      assertThat(result.blocked()).as("%s gave %s", example, result).isEqualTo(!example.allowed());
      if (example.allowed() && !example.command().contains("missing")) {
        assertThat(result.exitCode()).as("%s gave %s", example, result).isZero();
      }
    }
    assertThat(box.contents()).isEqualTo(before);
  }
}

package dev.offstage.internal.policy.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
  @ParameterizedTest
  @MethodSource("dev.offstage.internal.policy.gate.GateCases#all")
  void givesEachCaseItsVerdict(GateCases.Case example) {
    assertThat(new Gate(List.of()).judge(example.command()))
        .isInstanceOf(example.allowed() ? Verdict.Allowed.class : Verdict.Blocked.class);
  }

  @Test
  void addedPrefixesMatchWholeWords() {
    Gate gate = new Gate(List.of("npm  test", "./gradlew check"));

    assertThat(List.of("npm test", "npm 'test' -- --watch | head", "./gradlew check"))
        .allMatch(command -> gate.judge(command) instanceof Verdict.Allowed);
    assertThat(List.of("npm", "npm tests", "npm install", "npm test; rm x", "npm test > x"))
        .allMatch(command -> gate.judge(command) instanceof Verdict.Blocked);
  }

  @Test
  void addingAListedProgramDoesNotLoosenItsRule() {
    Gate gate = new Gate(List.of("find", "git", "git show", "find build -delete"));

    assertThat(List.of("find . -delete", "git diff --output=x", "git show --output=x"))
        .allMatch(command -> gate.judge(command) instanceof Verdict.Blocked);
    assertThat(gate.judge("find build -delete")).isInstanceOf(Verdict.Allowed.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "''", "ls; rm", "npm *", "CI=1 npm", "make > log", "$(x)"})
  void refusesAPrefixThatIsNotPlainWords(String prefix) {
    assertThatThrownBy(() -> new Gate(List.of(prefix))).hasMessageStartingWith("allow entry");
  }

  @Test
  void quotesEveryWordAndLeavesGlobsToTheShell() {
    assertThat(new Gate(List.of()).judge("wc -l \"a b\"/*.md 2> /dev/null # count"))
        .isEqualTo(
            new Verdict.Allowed(
                "'wc' '-l' 'a b/'*'.'md 2>/dev/null \n",
                "check_paths '-l'\ncheck_glob 'a b/*.md' 'a b/'*'.'md"));
  }

  @Test
  void blocksACommandThatIsTooLongToJudge() {
    assertThat(new Gate(List.of()).judge("ls;".repeat(6000)))
        .isEqualTo(new Verdict.Blocked("it is too long to judge"));
  }
}

package dev.offstage.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          provider "x" is unknown.                              | --agent "x" is unknown.
          pullRequest needs a GIT_TOKEN, in runEnv or secrets.  | --pull-request needs a GIT_TOKEN, with --env or --secret.
          It cannot keep to budget.usd. Use budget.tokens.      | It cannot keep to --budget-usd. Use --budget-tokens.
          Remove them, set permissions to "all", or go.         | Remove them, set --permissions to all, or go.
          Name them in exclude, or start a session with repo.   | Name them in --exclude, or start a session with --repo.
          The provider's quota is used up.                      | The provider's quota is used up.
          No file "runEnv" or src/maxSteps or systemPrompt/a    | No file "runEnv" or src/maxSteps or systemPrompt/a
          """)
  void aFieldBecomesItsFlagAndAUsersOwnWordsStay(String detail, String shown) {
    assertThat(Wording.withFlags(detail)).isEqualTo(shown);
  }
}

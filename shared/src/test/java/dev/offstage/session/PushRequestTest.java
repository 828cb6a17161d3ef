package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PushRequestTest {
  @Test
  void survivesJson() throws IOException {
    JsonNode json =
        Json.parse(
            """
            {"branch":"fix/é","message":"a\\n\\nb","runEnv":{"GIT_TOKEN":"t"},"secrets":["GITHUB_TOKEN"],
             "exclude":"dist/,*.log","pullRequest":{"title":"T","body":"B","base":"main"}}""");

    assertThat(PushRequest.fromJson(json).toJson()).isEqualTo(json);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-f",
        "a b",
        "a..b",
        "a:b",
        "a/",
        "/a",
        ".a",
        "a/.b",
        "a.lock",
        "a@{1}",
        "HEAD",
        "@",
        "refs/heads/a",
        "a\nb",
        "a*",
        "a\\b",
        "a."
      })
  void refusesWhatIsNoBranchName(String name) {
    assertThatThrownBy(() -> PushRequest.to(name))
        .isInstanceOf(OffstageException.class)
        .hasMessageStartingWith("branch");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {}                                                     | branch is required
          {"branch":7}                                           | branch must be a string
          {"branch":"a","force":true}                            | no field "force"
          {"branch":"a","message":" "}                           | message must not be empty
          {"branch":"a","runEnv":{"A":1}}                        | runEnv must be a string
          {"branch":"a","secrets":"A"}                           | secrets must be a list
          {"branch":"a","pullRequest":true}                      | pullRequest must be a JSON object
          {"branch":"a","pullRequest":{}}                        | pullRequest.title is required
          {"branch":"a","pullRequest":{"title":"t","base":"a"}}  | must not be the branch
          """)
  void namesABadField(String json, String words) {
    assertThatThrownBy(() -> PushRequest.fromJson(Json.parse(json))).hasMessageContaining(words);
  }
}

package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.think;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptedModelTest {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final String ASK =
      """
      {"model":"m","stream":%s,"system":"Be brief.","messages":[{"role":"user","content":"Hi"}],
       "tools":[{"name":"bash","parameters":{"required":["command","why"],
                 "properties":{"command":{"type":"string"},"why":{"type":"string"}}}}]}
      """;

  private final ScriptedModel model = ScriptedModel.start();

  @AfterEach
  void stop() {
    model.close();
  }

  @ParameterizedTest
  @CsvSource({
    "/v1/messages, /content/1/text, /content/2/input",
    "/v1/responses, /output/1/content/0/text, /output/2/arguments",
    "/v1/chat/completions, /choices/0/message/content, /choices/0/message/tool_calls/0/function/arguments",
    "/v1/models/m:generateContent, /candidates/0/content/parts/1/text, /candidates/0/content/parts/2/functionCall/args"
  })
  void eachApiGetsTheStepInItsOwnShape(String path, String text, String arguments)
      throws Exception {
    model.play(think("hm").andSay("Looking.").andShell("ls"));

    JsonNode reply = Trees.MAPPER.readTree(post(path, ASK.formatted(false)).body());

    assertThat(reply.at(text).asText()).isEqualTo("Looking.");
    assertThat(reply.at(arguments).asText("") + reply.at(arguments))
        .startsWith("{\"command\":\"ls\",\"why\":\"scripted\"}");
  }

  @ParameterizedTest
  @CsvSource({
    "/v1/messages, message_stop",
    "/v1/responses, response.completed",
    "/v1/chat/completions, data: [DONE]",
    "/v1/models/m:streamGenerateContent, STOP"
  })
  void aStreamKeepsTheChunksApartAndThenEnds(String path, String ending) throws Exception {
    model.play(say("Hel", "lo"));

    assertThat(post(path, ASK.formatted(true)).body())
        .containsSubsequence("\"Hel\"", "\n\n", "\"lo\"", ending);
  }

  @ParameterizedTest
  @CsvSource({
    "/v1/messages, max_tokens, refusal",
    "/v1/responses, max_output_tokens, content_filter",
    "/v1/chat/completions, length, content_filter",
    "/v1/models/m:streamGenerateContent, MAX_TOKENS, SAFETY"
  })
  void eachApiHasItsOwnWordForAnEarlyStop(String path, String cap, String refusal)
      throws Exception {
    model.play(say("a").cutAtCap(), Step.nothing().refused(), say("Hel", "lo").endedAfter(1));

    assertThat(post(path, ASK.formatted(true)).body()).contains('"' + cap + '"');
    assertThat(post(path, ASK.formatted(true)).body()).contains('"' + refusal + '"');
    assertThat(post(path, ASK.formatted(true)).body()).contains("Hel").doesNotContain("lo\"");
  }

  @Test
  void aRuleComesBeforeTheScriptAndAnErrorCarriesItsHeaders() throws Exception {
    model.play(error(429).header("Retry-After", "7200"));
    model.when(request -> request.tools().isEmpty(), Step.tooLong());

    assertThat(post("/v1/messages", "{}").body()).contains("prompt is too long");
    assertThat(post("/v1/messages", ASK.formatted(false)).headers().allValues("Retry-After"))
        .containsExactly("7200");
  }

  @Test
  void stepsRepeatAsAskedAndSideRequestsUseNone() throws Exception {
    model.play(error(429).times(2), say("Done."));

    assertThat(post("/v1/messages", "{\"messages\":[]}").body()).contains("side reply");
    assertThat(post("/v1/messages", ASK.formatted(false)).statusCode()).isEqualTo(429);
    assertThat(post("/v1/messages", ASK.formatted(false)).statusCode()).isEqualTo(429);
    assertThat(post("/v1/messages", ASK.formatted(false)).body()).contains("Done.");
    assertThat(post("/v1/messages", ASK.formatted(false)).body()).contains(ScriptedModel.EXHAUSTED);
    assertThat(model.requests()).hasSize(5);
    assertThat(model.turns()).hasSize(4);
  }

  @Test
  void aRequestIsRecordedWithItsParts() throws Exception {
    post("/v1/messages", ASK.formatted(false));

    assertThat(model.turns().get(0))
        .extracting(
            ModelRequest::model, ModelRequest::key, ModelRequest::system, ModelRequest::text)
        .containsExactly("m", "made-up", "Be brief.", "user\nHi");
  }

  @Test
  void aShellStepWithNoShellOnOfferIsRefusedByName() throws Exception {
    model.play(shell("ls"));

    assertThat(post("/v1/messages", "{\"tools\":[{\"name\":\"Read\"}]}").body())
        .contains("offers [Read]");
  }

  private HttpResponse<String> post(String path, String body) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create(model.url() + path))
            .header("Authorization", "Bearer made-up")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}

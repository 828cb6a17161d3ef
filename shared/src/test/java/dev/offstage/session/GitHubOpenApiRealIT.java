package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.atlassian.oai.validator.OpenApiInteractionValidator;
import com.atlassian.oai.validator.model.SimpleRequest;
import com.atlassian.oai.validator.report.LevelResolver;
import com.atlassian.oai.validator.report.ValidationReport;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Our requests, and what we read of the replies, against GitHub's published description. */
class GitHubOpenApiRealIT extends PushFixture {
  private static final String PULLS = "/repos/{owner}/{repo}/pulls";

  @Test
  void everyRequestIsOneThatGitHubDescribes() throws IOException {
    cloneApp();
    sh("echo two >>app");
    push(to("plain").pullRequest("Title"));
    push(to("fix/é").pullRequest("Title", "Body", "plain").message("Another"));
    JsonNode whole = new ObjectMapper().readTree(RealPrograms.program("github-openapi").toFile());
    JsonNode pulls = whole.path("paths").path(PULLS);
    OpenApiInteractionValidator validator = validatorOf(whole);

    List<Request> sent = traffic.log("^github").stream().map(Exchange::request).toList();

    assertThat(sent).map(Request::method).containsExactly("GET", "POST", "GET", "POST");
    assertThat(sent)
        .allSatisfy(request -> assertThat(faultsOf(request, request.text(), validator)).isEmpty());
    assertThat(faultsOf(sent.get(1), sent.get(1).text().replace("title", "name"), validator))
        .isNotEmpty();
    assertThat(pulls.at("/post/responses").fieldNames()).toIterable().contains("201", "403", "422");
    for (String schema : List.of("pull-request", "pull-request-simple")) {
      JsonNode fields = whole.at("/components/schemas/" + schema + "/properties");
      assertThat(fields.at("/html_url/type").asText()).isEqualTo("string");
      assertThat(fields.at("/base/properties/ref/type").asText()).isEqualTo("string");
    }
  }

  /** For the one path and its parameters, since the whole takes a minute to load. */
  private static OpenApiInteractionValidator validatorOf(JsonNode whole) {
    ObjectNode part = Json.object().put("openapi", whole.path("openapi").asText());
    part.set("info", whole.path("info"));
    ObjectNode path = whole.path("paths").path(PULLS).deepCopy();
    path.forEach(
        operation ->
            ((ObjectNode) operation)
                .putObject("responses")
                .putObject("200")
                .put("description", ""));
    part.putObject("paths").set(PULLS, path);
    ObjectNode parameters = part.putObject("components").putObject("parameters");
    for (String reference : path.findValuesAsText("$ref")) {
      parameters.set(reference.replaceFirst(".*/", ""), whole.at(reference.substring(1)));
    }
    return OpenApiInteractionValidator.createForInlineApiSpecification(Json.text(part))
        .withLevelResolver(
            LevelResolver.create().withDefaultLevel(ValidationReport.Level.ERROR).build())
        .build();
  }

  private static List<ValidationReport.Message> faultsOf(
      Request request, String body, OpenApiInteractionValidator validator) {
    SimpleRequest.Builder copy = new SimpleRequest.Builder(request.method(), request.path());
    request.headers().forEach((name, value) -> copy.withHeader(name, value));
    request.query().forEach((name, value) -> copy.withQueryParam(name, value));
    return validator
        .validateRequest(body.isEmpty() ? copy.build() : copy.withBody(body).build())
        .getMessages();
  }
}

package dev.offstage.functions;

import static org.assertj.core.api.Assertions.assertThat;

import com.atlassian.oai.validator.OpenApiInteractionValidator;
import com.atlassian.oai.validator.model.Request;
import com.atlassian.oai.validator.model.SimpleRequest;
import com.atlassian.oai.validator.model.SimpleResponse;
import com.atlassian.oai.validator.report.ValidationReport;
import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.Route;
import java.util.List;

/** Holds requests and replies to docs/openapi.yaml. A field that it does not declare is a fault. */
final class OpenApi {
  static final String FILE = Events.ROOT.resolve("docs/openapi.yaml").toUri().toString();

  private static final OpenApiInteractionValidator VALIDATOR =
      OpenApiInteractionValidator.createForSpecificationUrl(FILE).build();

  private OpenApi() {}

  static void checkReply(Route route, Answer answer) {
    assertThat(faultsInReply(route, answer)).as("%.1000s", answer).isEmpty();
  }

  static List<ValidationReport.Message> faultsInReply(Route route, Answer answer) {
    SimpleResponse.Builder response = SimpleResponse.Builder.status(answer.status());
    answer.headers().forEachEntry((name, value) -> response.withHeader(name, value.asText()));
    if (!answer.body().isMissingNode()) {
      response.withBody(answer.body().toString());
    }
    return VALIDATOR
        .validateResponse(pathOf(route), Request.Method.valueOf(route.method()), response.build())
        .getMessages();
  }

  static void checkRequest(Route route, JsonNode event) {
    SimpleRequest.Builder request =
        new SimpleRequest.Builder(route.method(), pathOf(route)).withAuthorization("Bearer token");
    event
        .path("queryStringParameters")
        .forEachEntry((name, value) -> request.withQueryParam(name, value.asText()));
    if (event.hasNonNull("body")) {
      request.withContentType("application/json").withBody(event.path("body").asText());
    }
    assertThat(VALIDATOR.validateRequest(request.build()).getMessages()).isEmpty();
  }

  private static String pathOf(Route route) {
    return route.path().replaceAll("\\{\\w+}", "demo");
  }
}

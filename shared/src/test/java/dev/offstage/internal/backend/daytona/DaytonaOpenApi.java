package dev.offstage.internal.backend.daytona;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.atlassian.oai.validator.OpenApiInteractionValidator;
import com.atlassian.oai.validator.model.SimpleRequest;
import com.atlassian.oai.validator.report.LevelResolver;
import com.atlassian.oai.validator.report.ValidationReport;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Checks requests against Daytona's own description, and refuses fields that it does not name. */
final class DaytonaOpenApi {
  private static final OpenApiInteractionValidator API = load("api.json");
  private static final OpenApiInteractionValidator TOOLBOX = load("toolbox.json");

  private DaytonaOpenApi() {}

  static List<String> faultsOf(Request request) {
    String path = request.path().replaceFirst("^/api|^/toolbox/[^/]+", "");
    SimpleRequest.Builder copy = new SimpleRequest.Builder(request.method(), path);
    request.headers().forEach((name, value) -> copy.withHeader(name, value));
    request.query().forEach((name, value) -> copy.withQueryParam(name, value));
    // The description names the upload's content type but not its parts.
    if (request.body().length > 0 && !request.header("Content-Type").startsWith("multipart/")) {
      copy.withBody(request.text());
    }
    return (request.service().equals(FakeDaytona.API) ? API : TOOLBOX)
        .validateRequest(copy.build()).getMessages().stream()
            .map(message -> request + ": " + message.getMessage())
            .toList();
  }

  private static OpenApiInteractionValidator load(String name) {
    try (InputStream in = DaytonaOpenApi.class.getResourceAsStream(name)) {
      return OpenApiInteractionValidator.createForInlineApiSpecification(
              new String(in.readAllBytes(), UTF_8))
          .withLevelResolver(
              LevelResolver.create().withDefaultLevel(ValidationReport.Level.ERROR).build())
          .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

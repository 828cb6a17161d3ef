package dev.offstage.internal.backend.daytona;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Request;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link OnFakeDaytona} checks every request of every test. This shows that the check can fail. */
class DaytonaOpenApiTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          POST | /api/sandbox                | {"autoStopInterval":"5"}      | autoStopInterval
          POST | /api/sandbox                | {"autoStop":5}                | autoStop
          POST | /api/sandbox/a/snapshot     | {}                            | name
          POST | /api/sandbox/a/autostop/x   | ''                            | number
          PUT  | /api/sandbox/a/start        | ''                            | not allowed
          POST | /toolbox/a/process/execute  | {"command":"a","env":{}}      | "env"
          POST | /toolbox/a/process/execute  | {"command":"a","timeout":0.5} | timeout
          POST | /toolbox/a/files/upload     | ''                            | No API path
          GET  | /toolbox/a/files/download   | ''                            | 'path'
          """)
  void aWrongRequestIsCaught(String method, String target, String body, String complaint) {
    Request request =
        new Request(
            target.startsWith("/api") ? FakeDaytona.API : FakeDaytona.TOOLBOX,
            method,
            target,
            Map.of("authorization", "Bearer key", "content-type", "application/json"),
            body.getBytes(UTF_8));

    assertThat(DaytonaOpenApi.faultsOf(request)).singleElement().asString().contains(complaint);
  }
}

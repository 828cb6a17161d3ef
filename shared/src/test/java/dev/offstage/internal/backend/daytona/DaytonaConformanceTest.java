package dev.offstage.internal.backend.daytona;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.SandboxConformance;
import dev.offstage.sandbox.daytona.Daytona;
import dev.offstage.testkit.daytona.FakeDaytona;
import org.junit.jupiter.api.AfterEach;

class DaytonaConformanceTest extends SandboxConformance {
  private final FakeDaytona daytona = FakeDaytona.start();

  @Override
  protected Sandbox newSandbox() {
    return Daytona.withKey(FakeDaytona.API_KEY).withUrl(daytona.url()).create();
  }

  @AfterEach
  void everyRequestFitsDaytonasDescription() {
    daytona.close();
    assertThat(daytona.traffic().log())
        .flatMap(sent -> DaytonaOpenApi.faultsOf(sent.request()))
        .isEmpty();
  }
}

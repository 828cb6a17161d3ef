package dev.offstage.internal.backend.daytona;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.internal.backend.SandboxFacts;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.daytona.FakeSandbox;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The settings and timers that a sandbox gets, and what can be told of it while it sleeps. */
class NewSandboxTest extends OnFakeDaytona {
  @Test
  void daytonasSecretsAndTheAllowedDomainsArePassedOn() throws IOException {
    Map<String, String> settings =
        Map.of(
            "OFFSTAGE_DAYTONA_SECRETS", "ANTHROPIC_API_KEY=anthropic, NPM_TOKEN = npm-ci,",
            "OFFSTAGE_ALLOW_DOMAINS", " API.anthropic.com, *.github.com");

    backend(settings, FakeDaytona.API_KEY, "a").create("s1", "claude", HOUR, ample());

    JsonNode request = lastBody("POST /api/sandbox$");
    assertThat(request.get("secrets"))
        .hasToString("[{\"ANTHROPIC_API_KEY\":\"anthropic\"},{\"NPM_TOKEN\":\"npm-ci\"}]");
    assertThat(request.get("domainAllowList").asText()).isEqualTo("api.anthropic.com,*.github.com");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          OFFSTAGE_DAYTONA_SECRETS | A=a,sk-hidden          | Entry 2
          OFFSTAGE_DAYTONA_SECRETS | A=                     | Entry 1
          OFFSTAGE_DAYTONA_SECRETS | 1A=a                   | Entry 1
          OFFSTAGE_DAYTONA_SECRETS | A=a,A=b                | twice
          OFFSTAGE_ALLOW_DOMAINS   | https://example.com    | no scheme
          OFFSTAGE_ALLOW_DOMAINS   | a.example b.example    | no domain
          OFFSTAGE_ALLOW_DOMAINS   | ','                    | names no domain
          """)
  void aSettingThatMakesNoSenseIsRefusedBeforeAnyRequest(String name, String value, String words) {
    DaytonaBackend odd = backend(Map.of(name, value), FakeDaytona.API_KEY, "a");

    assertFails(ErrorCode.UNSUPPORTED, () -> odd.create("s1", "mock", HOUR, ample()))
        .contains(name, words)
        .doesNotContain("hidden");
    assertThat(traffic.count()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aForgottenSandboxIsDeletedAndNotArchivedForEver(boolean madeWithTiedTimers) {
    FakeSandbox box = create();
    if (madeWithTiedTimers) {
      box.setMinutes("autoArchiveInterval", 10080);
      attach(box).keepAwakeFor(HOUR);
    }

    daytona.minute(Duration.ofNanos(1000));

    await().until(() -> box.state().matches("archived|destroyed"));
    assertThat(box.state()).isEqualTo("destroyed");
  }

  @Test
  void aLongTurnRaisesAutoPauseAndTheLifetime() {
    daytona.lifetime(Duration.ofMinutes(2));
    FakeSandbox box = create();
    box.setMinutes("autoPauseInterval", 60);
    Instant turnEnds = Instant.now().plus(Duration.ofHours(2));

    attach(box).keepAwakeFor(Duration.ofHours(2));
    attach(box).keepAwakeFor(HOUR);

    assertThat(box.describe().path("autoPauseInterval").asInt()).isEqualTo(125);
    assertThat(attach(box).expiresAt().orElseThrow()).isAfter(turnEnds);
  }

  @Test
  void aTurnThatWouldOutlastAForcedLifetimeIsRefused() {
    daytona.longestLifetime(HOUR);
    FakeSandbox box = create();

    attach(box).keepAwakeFor(Duration.ofMinutes(30));
    assertFails(ErrorCode.UPSTREAM_REJECTED, () -> attach(box).keepAwakeFor(Duration.ofHours(2)))
        .contains("maximum sandbox lifespan", "timeoutSeconds");
  }

  @Test
  void sandboxesAreDescribedFromOneListWithoutBeingWoken() {
    FakeSandbox asleep = create();
    FakeSandbox awake = daytona.sandbox(backend.create("s2", "claude", HOUR, ample()));
    asleep.stop();
    traffic.reset();

    Map<String, SandboxFacts> facts = backend.describe(Set.of(asleep.id(), awake.id()), ample());

    assertThat(traffic.count()).isOne();
    assertThat(facts.get(asleep.id()).state()).isEqualTo("stopped");
    Instant made = Instant.parse(awake.describe().path("createdAt").asText());
    assertThat(facts.get(awake.id())).isEqualTo(new SandboxFacts("started", "s2", "claude", made));
  }
}

package dev.offstage.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.PollOptions;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpClientTest extends ClientConformance {
  private final List<String> retries = new ArrayList<>();
  private GatewayStandIn gateway;

  @Override
  Client connect() {
    gateway = new GatewayStandIn(machine.environment());
    return with(Map.of()).onRetry(cause -> retries.add(cause.detail())).build();
  }

  @AfterEach
  void close() {
    gateway.close();
  }

  @Test
  void aThrottleAnOutageAndADroppedReplyRunNoTurnTwice() {
    Task count = Task.command("echo ran >>count; cat count");
    gateway.traffic().inject(1, "POST /live/sessions$", new Fault.Refuse(429, 0));
    gateway.traffic().inject(2, "POST /live/sessions$", Fault.DROP_REPLY);
    gateway.traffic().inject(1, "POST .*/turns", Fault.DROP_REPLY);
    gateway.traffic().inject(2, "POST .*/turns", new Fault.Refuse(503, 0));
    gateway.traffic().inject(1, "/events", Fault.DROP_REPLY);

    TurnHandle first = client.start(MOCK, count);
    first.await();
    TurnHandle second = first.session().start(count);

    assertThat(second.stream()).filteredOn(Event.ToolStart.class::isInstance).hasSize(1);
    assertThat(second.await().text()).isEqualToIgnoringNewLines("ranran");
    assertThat(client.sessions()).hasSize(1);
    assertThat(first.session().turns()).hasSize(2);
    assertThat(gateway.traffic().log()).filteredOn(it -> it.fault().isPresent()).hasSize(5);
    assertThat(retries).hasSize(3);
  }

  @Test
  void aCursorGoesInTheSignedQuery() {
    TurnHandle turn = client.start(MOCK, Task.prompt("hi"));
    String cursor = turn.startReply().path("cursor").asText();

    turn.session()
        .poll(PollOptions.builder().cursor(cursor).waitFor(Duration.ofMillis(1500)).build());

    Exchange poll = gateway.traffic().log("GET .*/events").get(0);
    assertThat(poll.request().query()).containsEntry("cursor", cursor).containsEntry("wait", "1.5");
    assertThat(poll.status()).isEqualTo(200);
    turn.await();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN", "AWS_REGION", "OFFSTAGE_TOKEN"})
  void wrongCredentialsAreRefusedOnceAndNotRepeatedInTheError(String variable) {
    Client stranger = with(Map.of(variable, "us-wrong-1")).build();

    OffstageException refusal = assertFails(ErrorCode.UNAUTHORIZED, () -> stranger.create(MOCK));

    assertThat(refusal.detail())
        .contains("403")
        .doesNotContain(GatewayStandIn.SECRET_KEY, GatewayStandIn.SESSION_TOKEN);
    assertThat(gateway.traffic().count()).isOne();
  }

  @Test
  void aCommandWhoseReplyIsLostIsNotRunAgain() {
    SessionHandle session = client.create(MOCK.in(machine.folder()).with(Permissions.ALL));
    gateway.traffic().inject(1, Fault.DROP_REPLY);

    assertThat(assertFails(ErrorCode.UPSTREAM_UNAVAILABLE, () -> session.bash("echo ran >>count")))
        .hasMessageContaining("not repeated");
    assertThat(machine.folder().resolve("count")).hasContent("ran");
  }

  @Test
  void aStartThatIsGivenUpOnTellsTheIdToRepeatItWith() {
    gateway.traffic().inject(1, new Fault.Refuse(429, 3600));

    OffstageException failure =
        assertFails(ErrorCode.UPSTREAM_UNAVAILABLE, () -> client.create(MOCK));

    assertThat(gateway.traffic().log())
        .singleElement()
        .satisfies(
            sent -> assertThat(sent.request().text()).contains(failure.sessionId().orElseThrow()));
  }

  @Test
  void noLocalKeyGoesAlongUnlessItIsNamed() {
    with(KEY).build().run("claude", machine.folder(), "hi").await();

    assertThat(gateway.traffic().log())
        .noneMatch(sent -> sent.request().text().contains("sk-made-up"));
  }

  @Test
  void aReplyOfSomethingElseIsNamedAsSuch() {
    gateway
        .traffic()
        .inject(1, new Fault.Answer(Reply.of(200, "text/html", "<html>".getBytes(UTF_8))));
    gateway
        .traffic()
        .inject(
            2,
            new Fault.Answer(
                Reply.json(
                    500,
                    "{\"code\":\"internal_error\",\"detail\":\"A bug.\",\"retryable\":false}")));

    assertThat(assertFails(ErrorCode.UPSTREAM_REJECTED, () -> client.create(MOCK)))
        .hasMessageContaining("URL of an Offstage stack");
    assertThat(assertFails(ErrorCode.UPSTREAM_REJECTED, () -> client.create(MOCK)))
        .hasMessage("A bug.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stack.example",
        "http://stack.example",
        "https://me:pw@stack.example",
        "https://stack.example/?a=b"
      })
  void aUrlThatCannotBeTrustedWithKeysIsRefusedWhenTheClientIsBuilt(String url) {
    assertThat(assertFails(ErrorCode.INVALID_REQUEST, with(Map.of("OFFSTAGE_URL", url))::build))
        .hasMessageContaining("OFFSTAGE_URL")
        .hasMessageNotContaining("pw");
  }

  private Client.Builder with(Map<String, String> changes) {
    Map<String, String> variables = new HashMap<>(gateway.callerEnvironment());
    variables.putAll(changes);
    return Client.builder().environment(variables);
  }
}

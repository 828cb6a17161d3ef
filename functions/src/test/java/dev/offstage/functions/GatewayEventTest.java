package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.functions.internal.event.GatewayEvent;
import dev.offstage.internal.route.Route;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GatewayEventTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'routeKey':'GET /sessions/{sessionId}/events','pathParameters':{'sessionId':'a-1'}}",
        "{'routeKey':'GET /sessions/{id}/events','pathParameters':{'id':'a-1'}}",
        "{'routeKey':'GET /sessions/{sessionId}/events','rawPath':'/sessions/a-1/events'}",
        "{'routeKey':'$default','rawPath':'/sessions/a%2D1/events/','requestContext':{'stage':'$default','http':{'method':'GET'}}}",
        "{'routeKey':'$default','rawPath':'/prod/sessions/a-1/events','requestContext':{'stage':'prod','http':{'method':'GET'}}}",
        "{'routeKey':'$default','rawPath':'/sessions/sessions/a-1/events','requestContext':{'stage':'sessions','http':{'method':'GET'}}}",
        "{'routeKey':'ANY /{proxy+}','rawPath':'/sessions/a-1/events','requestContext':{'http':{'method':'GET'}}}",
        "{'httpMethod':'GET','resource':'/sessions/{sessionId}/events','path':'/base/sessions/a-1/events','pathParameters':{'sessionId':'a-1'}}",
        "{'httpMethod':'GET','resource':'/{proxy+}','path':'/base/sessions/a-1/events','pathParameters':{'proxy':'sessions/a-1/events'}}",
        "{'httpMethod':'GET','path':'/sessions/a-1/events','requestContext':{'stage':'sessions'}}",
        "{'httpMethod':'GET','path':'/sessions/a-1/events','pathParameters':null,'queryStringParameters':null,'headers':null,'requestContext':null,'body':null,'isBase64Encoded':null}"
      })
  void findsTheRouteHoweverTheGatewayIsSetUp(String event) {
    GatewayEvent request = new GatewayEvent(json(event));

    assertThat(request.route()).isEqualTo(Route.EVENTS);
    assertThat(request.fields()).isEqualTo(json("{'sessionId': 'a-1'}"));
  }

  @Test
  void oneTemplateMayServeAllThreeTools() {
    String event =
        "{'routeKey':'POST /sessions/{sessionId}/tools/{tool}','pathParameters':{'sessionId':'s','tool':'grep'}}";

    assertThat(new GatewayEvent(json(event)).route()).isEqualTo(Route.GREP);
  }

  @Test
  void anOddSessionIdCannotChooseAnotherRoute() {
    assertThat(Route.match("GET", "/sessions/a%2Fevents"))
        .map(Route.Match::route)
        .contains(Route.STATUS);
    assertThat(Route.match("GET", "/sessions//events"))
        .map(Route.Match::route)
        .contains(Route.EVENTS);
    assertThat(Route.match("DELETE", "/sessions/")).isEmpty();
    assertThat(Route.match("GET", "")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'queryStringParameters':{'wait':'5','cursor':'12','turnId':'','X-Amz-Date':'x'}",
        "'rawQueryString':'wait=5&cursor=%312&turnId=&X-Amz-Date=x'"
      })
  void readsTheQueryAsFields(String query) {
    GatewayEvent request =
        new GatewayEvent(json("{'routeKey':'GET /sessions/s/events'," + query + "}"));

    assertThat(request.fields()).isEqualTo(json("{'sessionId': 's', 'wait': 5, 'cursor': '12'}"));
  }

  @Test
  void refusesABodyThatNamesAnotherSessionThanThePath() {
    GatewayEvent request =
        new GatewayEvent(
            json("{'routeKey': 'POST /sessions/a/cancel'}").put("body", "{\"sessionId\": \"b\"}"));

    assertThatThrownBy(request::fields).hasMessageContainingAll("path", "sessionId");
  }

  @Test
  void namesTheRoutesWhenNoneMatches() {
    assertThatThrownBy(() -> new GatewayEvent(json("{'httpMethod': 'PUT', 'path': '/sessions'}")))
        .hasMessageContainingAll("PUT /sessions", "POST /sessions/{sessionId}/poll");
  }
}

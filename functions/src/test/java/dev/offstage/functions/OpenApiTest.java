package dev.offstage.functions;

import static dev.offstage.functions.Events.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.route.Problem;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.route.StartRequest;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@link Stack} holds every real reply to the file. These tests cover what no mock turn shows. */
class OpenApiTest {
  private static final SwaggerParseResult PARSED =
      new OpenAPIV3Parser().readLocation(OpenApi.FILE, null, null);
  private static final OpenAPI API = PARSED.getOpenAPI();

  @Test
  void theFileIsValidAndHasExactlyOurRoutes() {
    List<String> routes = new ArrayList<>();
    API.getPaths()
        .forEach(
            (path, item) ->
                item.readOperationsMap()
                    .keySet()
                    .forEach(method -> routes.add(method + " " + path)));

    assertThat(PARSED.getMessages()).isEmpty();
    assertThat(routes)
        .containsExactlyInAnyOrderElementsOf(Stream.of(Route.values()).map(Route::key).toList());
  }

  @Test
  void itNamesTheFieldsThatAStartTakes() {
    assertThat(schema("TurnRequest").getProperties().keySet())
        .containsExactlyInAnyOrderElementsOf(StartRequest.TURN_FIELDS);
    assertThat(schema("CreateRequest").getProperties().keySet())
        .containsExactlyInAnyOrderElementsOf(StartRequest.FIELDS);
  }

  @Test
  void itDescribesEveryErrorAndPhase() {
    List<Problem> problems =
        new ArrayList<>(List.of(Problem.unexpected(new IllegalStateException())));
    Stream.of(ErrorCode.values()).forEach(code -> problems.add(Problem.of(code, "Why.")));
    for (Problem problem : problems) {
      OpenApi.checkReply(
          Route.CREATE,
          new Answer(
              problem.status(),
              Events.MAPPER.valueToTree(problem.headers()),
              problem.toJson(),
              0,
              null));
    }
    assertThat(List.<Object>copyOf(schema("RunPhase").getEnum()))
        .isEqualTo(Stream.of(RunPhase.values()).map(RunPhase::wireName).toList());
  }

  @Test
  void itDescribesEveryFieldOfEveryEvent() {
    ObjectNode input = json("{'command': 'ls'}");
    List<Event> events =
        List.of(
            new Event.Session("id"),
            new Event.Token("text"),
            new Event.Reasoning("text"),
            new Event.ToolStart("id", "shell", input, "parent", true),
            new Event.ToolDelta("id", "text"),
            new Event.ToolEnd("id", "shell", "output", true, "parent", true),
            new Event.Usage(1, 2, 3L, 0.5),
            new Event.Notice("message"),
            new Event.ApprovalRequest("id", "shell", input, true),
            new Event.ApprovalResult("id", false, "reason"),
            new Event.End("error"),
            new Event.AgentCrashed("message", "output"));

    // Unknown is never sent: it is how a client holds a type that a later version added.
    assertThat(Stream.concat(events.stream().map(Event::getClass), Stream.of(Event.Unknown.class)))
        .map(Class::getName)
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Event.class.getDeclaredClasses()).map(Class::getName).toList());
    events.forEach(event -> OpenApi.checkReply(Route.POLL, pageWith(event.toJson())));
  }

  @Test
  void aReplyThatStraysFromTheFileIsCaught() {
    for (String event :
        List.of("{'type':'token'}", "{'type':'token','text':1}", "{'type':'end','x':1}")) {
      assertThat(OpenApi.faultsInReply(Route.POLL, pageWith(json(event)))).as(event).isNotEmpty();
    }
  }

  private static Answer pageWith(ObjectNode event) {
    ObjectNode page = json("{'sessionId':'s','running':true,'runPhase':'running','cursor':'c'}");
    page.putArray("events").add(event);
    return new Answer(200, json("{'Content-Type': 'application/json'}"), page, 0, null);
  }

  private static Schema<?> schema(String name) {
    return API.getComponents().getSchemas().get(name);
  }
}

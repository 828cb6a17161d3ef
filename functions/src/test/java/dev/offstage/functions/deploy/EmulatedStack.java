package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.aws.AwsCall;
import dev.offstage.testkit.aws.Dynalite;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.git.FakeGitHub;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;

/**
 * The template, deployed on loopback. Every AWS call comes to one port, is held to the role that
 * the template gives its caller, and goes on to dynalite, the secret or an emulated function.
 */
final class EmulatedStack implements AutoCloseable {
  static final String MODEL_KEY = "made-up-model-key";

  final FakeDaytona daytona = FakeDaytona.start();
  final ScriptedModel model = ScriptedModel.start();
  final Traffic aws = new Traffic();
  final FakeGitHub hub;
  final Dynalite table;

  /** The calls that were refused, each as a role, an action and an ARN, with spaces between. */
  final Set<String> denied = ConcurrentHashMap.newKeySet();

  private final Map<String, EmulatedFunction> byAlias = new ConcurrentHashMap<>();
  private final LoopbackServer account = LoopbackServer.start("aws", aws, this::answer);

  EmulatedStack(Path scratch) throws IOException, InterruptedException {
    daytona.path(RealPrograms.path("claude"));
    table = Dynalite.start(scratch);
    hub = FakeGitHub.start(scratch.resolve("hub"), new Traffic());
    Map<String, String> overrides =
        Map.of(
            "AWS_ENDPOINT_URL",
            url(),
            "DAYTONA_API_URL",
            daytona.url(),
            "ANTHROPIC_BASE_URL",
            model.url(),
            "GITHUB_API_URL",
            hub.apiUrl(),
            "OFFSTAGE_GIT_HOSTS",
            "127.0.0.1",
            "OFFSTAGE_SHAREABLE",
            "ANTHROPIC_API_KEY,GITHUB_TOKEN");
    for (String function : Template.functions()) {
      byAlias.put(Template.aliasOf(function), new EmulatedFunction(function, overrides, scratch));
    }
  }

  String url() {
    return account.url();
  }

  EmulatedFunction function(String logicalId) {
    return byAlias.get(Template.aliasOf(logicalId));
  }

  /** Invokes a route's function, which may not throw. */
  JsonNode call(Route route, JsonNode event) throws IOException, InterruptedException {
    JsonNode reply = function(Template.functionOf(route)).invoke(event);
    assertThat(reply.has("errorType")).as("%s throws %s", route, reply).isFalse();
    return reply;
  }

  @Override
  public void close() {
    byAlias.values().forEach(EmulatedFunction::close);
    account.close();
    table.close();
    hub.close();
    model.close();
    daytona.close();
  }

  private Reply answer(Request request) throws IOException, InterruptedException {
    AwsCall call = AwsCall.of(request);
    String service = call.action().split(":", 2)[0];
    String arn =
        call.resource().startsWith("arn:")
            ? call.resource()
            : Template.arn(
                service, (service.equals("lambda") ? "function:" : "table/") + call.resource());
    String right = call.action() + " " + arn;
    if (!Template.rights(call.accessKey()).contains(right)) {
      denied.add(call.accessKey() + " " + right);
      return Reply.json(
          403, "{\"__type\":\"AccessDeniedException\",\"message\":\"" + right + "\"}");
    }
    return switch (service) {
      case "dynamodb" -> forwardToTable(request);
      case "secretsmanager" -> secret();
      default -> invoke(byAlias.get(arn), call.body(), request.header("X-Amz-Invocation-Type"));
    };
  }

  private Reply forwardToTable(Request request) throws IOException, InterruptedException {
    HttpRequest.Builder copy =
        HttpRequest.newBuilder(URI.create(table.url()))
            .POST(HttpRequest.BodyPublishers.ofByteArray(request.body()));
    for (String name : List.of("Authorization", "Content-Type", "X-Amz-Date", "X-Amz-Target")) {
      copy.header(name, request.header(name));
    }
    HttpResponse<String> reply =
        EmulatedFunction.HTTP.send(copy.build(), HttpResponse.BodyHandlers.ofString());
    return Reply.json(reply.statusCode(), reply.body());
  }

  private static Reply secret() {
    JsonNode keys =
        JSON.valueToTree(
            Map.of(
                "DAYTONA_API_KEY",
                FakeDaytona.API_KEY,
                "ANTHROPIC_API_KEY",
                MODEL_KEY,
                "GITHUB_TOKEN",
                FakeGitHub.TOKEN));
    return Reply.json(200, JSON.createObjectNode().put("SecretString", keys.toString()).toString());
  }

  private static Reply invoke(EmulatedFunction function, JsonNode event, String type)
      throws IOException, InterruptedException {
    if (type.equals("Event")) {
      new Thread(new FutureTask<>(() -> function.invoke(event)), "async-invoke").start();
      return Reply.empty(202);
    }
    JsonNode result = function.invoke(event);
    Reply reply = Reply.json(200, result.toString());
    return result.has("errorType") ? reply.withHeader("X-Amz-Function-Error", "Unhandled") : reply;
  }
}

package dev.offstage.testkit.daytona;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Handler;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of Daytona's main API that makes sandboxes and changes their state. */
final class ApiRoutes implements Handler {
  private static final Pattern ON_SANDBOX =
      Pattern.compile("/api/sandbox/([^/]+)(?:/([a-z-]+)(?:/(-?\\d{1,9}))?)?");

  private final Fleet fleet;
  private final String toolboxUrl;

  ApiRoutes(Fleet fleet, String toolboxUrl) {
    this.fleet = fleet;
    this.toolboxUrl = toolboxUrl;
  }

  @Override
  public Reply handle(Request request) throws IOException, InterruptedException {
    try {
      if (!FakeDaytona.isAuthorized(request)) {
        throw new Refusal(401, "Invalid credentials");
      }
      return isCreate(request) ? create(request) : onSandbox(request);
    } catch (Refusal refusal) {
      return Bodies.error(request, refusal);
    }
  }

  /** Each rate limit has its own header, and there is no plain Retry-After. */
  @Override
  public Reply refuse(Request request, Fault.Refuse refusal) {
    Reply reply = Bodies.error(request, new Refusal(refusal.status(), "Injected fault"));
    if (refusal.retryAfterSeconds() == 0) {
      return reply;
    }
    String limit =
        isCreate(request)
            ? "sandbox-create"
            : request.method().equals("GET") ? "authenticated" : "sandbox-lifecycle";
    return reply.withHeader("Retry-After-" + limit, Integer.toString(refusal.retryAfterSeconds()));
  }

  private static boolean isCreate(Request request) {
    return request.method().equals("POST") && request.path().equals("/api/sandbox");
  }

  private Reply create(Request request) throws IOException, InterruptedException {
    FakeSandbox box = fleet.create(Bodies.parse(request), toolboxUrl);
    ObjectNode beforeTheWait = box.describe();
    box.awaitStart();
    return Bodies.reply(200, beforeTheWait);
  }

  private Reply onSandbox(Request request) throws InterruptedException {
    Refusal noRoute = new Refusal(404, "Cannot " + request.method() + " " + request.path());
    Matcher route = ON_SANDBOX.matcher(request.path());
    if (!route.matches()) {
      throw noRoute;
    }
    String key = route.group(1);
    FakeSandbox box =
        fleet
            .find(key)
            .orElseThrow(() -> new Refusal(404, "Sandbox with ID or name " + key + " not found"));
    String action = route.group(2) == null ? "" : route.group(2);
    switch (request.method() + " " + action) {
      case "GET " -> {}
      case "DELETE " -> box.change("delete");
      case "POST stop", "POST archive" -> box.change(action);
      case "POST start" -> {
        ObjectNode before = box.describe();
        box.change("start");
        if (before.path("state").asText().equals("archived")) {
          return Bodies.reply(200, before.put("desiredState", "started"));
        }
        box.awaitStart();
      }
      case "POST snapshot" -> {
        String name = Bodies.parse(request).path("name").asText();
        box.change("snapshot");
        fleet.addSnapshot(name, box.home());
      }
      case "POST last-activity" -> {
        box.touch();
        return Reply.empty(201);
      }
      case "POST autostop" -> {
        if (route.group(3) == null || route.group(3).startsWith("-")) {
          throw new Refusal(400, "Auto-stop interval must be non-negative");
        }
        box.setMinutes("autoStopInterval", Integer.parseInt(route.group(3)));
        return Bodies.reply(201, box.describe());
      }
      default -> throw noRoute;
    }
    return Bodies.reply(200, box.describe());
  }
}

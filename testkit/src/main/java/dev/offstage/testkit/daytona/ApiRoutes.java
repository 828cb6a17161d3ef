package dev.offstage.testkit.daytona;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Handler;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The part of Daytona's main API that makes sandboxes and changes their state. */
final class ApiRoutes implements Handler {
  private static final Pattern ON_SANDBOX =
      Pattern.compile("/api/sandbox/([^/]+)(?:/([a-z-]+)(?:/(-?\\d{1,9}))?)?");

  private final Fleet fleet;
  private final Settings settings;
  private final String toolboxUrl;

  ApiRoutes(Fleet fleet, Settings settings, String toolboxUrl) {
    this.fleet = fleet;
    this.settings = settings;
    this.toolboxUrl = toolboxUrl;
  }

  @Override
  public Reply handle(Request request) throws IOException, InterruptedException {
    try {
      if (!FakeDaytona.isAuthorized(request)) {
        throw new Refusal(401, "Invalid credentials");
      }
      return switch (request.method() + " " + request.path()) {
        case "POST /api/sandbox" -> create(request);
        case "GET /api/sandbox" -> list(request.query());
        case "GET /api/snapshots" -> snapshots(request.query().getOrDefault("name", ""));
        case "GET /api/api-keys/current" -> currentKey();
        default -> onSandbox(request);
      };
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

  private Reply list(Map<String, String> query) {
    List<FakeSandbox> matching =
        fleet.live().stream()
            .filter(box -> box.id().startsWith(query.getOrDefault("id", "")))
            .filter(box -> box.name().startsWith(query.getOrDefault("name", "")))
            .toList();
    int from = Math.min(matching.size(), Integer.parseInt(query.getOrDefault("cursor", "0")));
    int to = Math.min(matching.size(), from + Integer.parseInt(query.getOrDefault("limit", "100")));
    ObjectNode page =
        Bodies.object().put("nextCursor", to < matching.size() ? Integer.toString(to) : null);
    ArrayNode items = page.putArray("items");
    matching.subList(from, to).forEach(box -> items.add(box.describe().<ObjectNode>without("env")));
    return Bodies.reply(200, page);
  }

  private Reply snapshots(String partOfName) {
    ObjectNode page = Bodies.object();
    ArrayNode items = page.putArray("items");
    String failure = settings.snapshotFailure;
    for (String name : fleet.snapshotNames()) {
      if (name.contains(partOfName)) {
        items
            .addObject()
            .put("name", name)
            .put("state", failure == null ? "active" : "error")
            .put("errorReason", failure);
      }
    }
    return Bodies.reply(200, page);
  }

  private Reply currentKey() {
    ObjectNode key = Bodies.object().put("name", "test");
    settings.rights.forEach(key.putArray("permissions")::add);
    return Bodies.reply(200, key);
  }

  private static int minutes(@Nullable String given) {
    if (given == null || given.startsWith("-")) {
      throw new Refusal(400, "The interval must be non-negative");
    }
    return Integer.parseInt(given);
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
      case "GET toolbox-proxy-url" -> {
        return Bodies.reply(200, Bodies.object().put("url", toolboxUrl));
      }
      case "POST autostop", "POST autopause", "POST autoarchive" -> {
        box.setMinutes(
            "auto" + Character.toUpperCase(action.charAt(4)) + action.substring(5) + "Interval",
            minutes(route.group(3)));
        return Bodies.reply(201, box.describe());
      }
      case "POST ttl" -> {
        if (settings.lifetimeIsFixed) {
          throw new Refusal(400, "TTL exceeds the maximum sandbox lifespan");
        }
        box.set(
            "autoDestroyAt",
            Instant.now().plus(Duration.ofMinutes(minutes(route.group(3)))).toString());
        return Bodies.reply(201, box.describe());
      }
      default -> throw noRoute;
    }
    return Bodies.reply(200, box.describe());
  }
}

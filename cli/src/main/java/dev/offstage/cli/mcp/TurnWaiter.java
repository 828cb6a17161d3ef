package dev.offstage.cli.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.client.Client;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * The {@code wait} tool. A poll returns at the first news, but each reply costs the caller a step
 * of its own. So this polls on until the turn ends, a call needs approval, or the time is up.
 */
final class TurnWaiter {
  /** Clients give up on a call after a minute. */
  private static final int MAX_SECONDS = 45;

  private static final double DEFAULT_SECONDS = 20;
  private static final int DEFAULT_BYTES = 20_000;
  private static final Duration LONGEST_POLL = Duration.ofSeconds(20);

  /** Lets a talkative agent's words gather between polls. */
  private static final Duration PAUSE = Duration.ofMillis(200);

  private final Client client;

  /** How far each turn has been told, so that a model need not carry a cursor. */
  private final Map<String, String> cursors = new ConcurrentHashMap<>();

  TurnWaiter(Client client) {
    this.client = client;
  }

  /**
   * @param latest the session's status, which names the turn unless the fields do
   */
  JsonNode await(JsonNode latest, RequestFields fields, BooleanSupplier cancelled) {
    double seconds =
        Math.min(fields.number("wait", 0, 86_400).orElse(DEFAULT_SECONDS), MAX_SECONDS);
    Deadline deadline = Deadline.after(Duration.ofMillis(Math.round(1000 * seconds)));
    EventDigest digest =
        new EventDigest(fields.integer("maxBytes", 4000, 400_000).orElse(DEFAULT_BYTES));
    String path = "/sessions/" + fields.sessionId();
    Optional<String> given = fields.text("cursor");
    String turnId =
        fields.id("turnId").orElse(given.isPresent() ? null : latest.path("turnId").textValue());
    String cursor = given.orElse(cursors.getOrDefault(path + "/" + turnId, "start"));

    ObjectNode page;
    while (true) {
      ObjectNode poll = Json.putIfPresent(Json.object().put("cursor", cursor), "turnId", turnId);
      poll.put("wait", deadline.cap(LONGEST_POLL).toMillis() / 1000.0);
      page = client.call("POST", path + "/poll", poll);
      page.path("events").forEach(digest::add);
      cursor = page.path("cursor").asText();
      turnId = page.path("turnId").textValue();
      boolean isOver = !page.path("running").asBoolean();
      if (isOver || digest.needsApproval() || !deadline.allows(PAUSE) || cancelled.getAsBoolean()) {
        break;
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    JsonNode status = client.call("GET", path, Json.putIfPresent(Json.object(), "turnId", turnId));
    // Nobody reads the reply to a cancelled call, so what it holds is still new.
    if (!cancelled.getAsBoolean()) {
      cursors.put(path + "/" + turnId, cursor);
    }
    return digest.reply(page.without("events"), status);
  }
}

package dev.offstage.internal.service;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.SandboxFacts;
import dev.offstage.internal.index.SessionIndex;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Joins a page of the index with what the back end knows of its sandboxes. */
record SessionList(SessionIndex index, Backend sandboxes) {
  private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(1);

  ObjectNode page(@Nullable String cursor, int limit, Deadline deadline) {
    SessionIndex.Page page = index.list(cursor, limit, deadline);
    Set<String> sandboxIds =
        page.entries().stream()
            .map(SessionIndex.Entry::sandboxId)
            .filter(id -> id != null && Ids.isValid(id) && sandboxes.recognizes(id))
            .collect(Collectors.toSet());
    Map<String, SandboxFacts> facts = sandboxes.describe(sandboxIds, deadline.less(TIME_TO_ANSWER));

    ObjectNode reply = Json.object();
    ArrayNode sessions = reply.putArray("sessions");
    page.entries().forEach(entry -> sessions.add(toJson(entry, facts, deadline)));
    return Json.putIfPresent(reply, "cursor", page.cursor());
  }

  private ObjectNode toJson(
      SessionIndex.Entry entry, Map<String, SandboxFacts> known, Deadline deadline) {
    String sandboxId = entry.sandboxId();
    ObjectNode json = Json.object().put("sessionId", entry.sessionId());
    if (sandboxId == null) {
      return json.put("sandboxId", "").put("sandboxState", "unknown");
    }
    json.put("sandboxId", sandboxId);
    SandboxFacts facts = known.get(sandboxId);
    Instant createdAt = entry.createdAt();
    String provider = null;
    if (facts != null && entry.sessionId().equals(facts.sessionId())) {
      createdAt = createdAt == null ? facts.createdAt() : createdAt;
      provider = facts.provider();
    } else if (facts != null && !sandboxes.isolated()) {
      provider = storedProvider(entry.sessionId(), sandboxId, deadline);
    }
    if (createdAt != null) {
      json.put("createdAt", createdAt.truncatedTo(ChronoUnit.MILLIS).toString());
    }
    Json.putIfPresent(json, "provider", provider);
    return Json.putIfPresent(json, "sandboxState", facts == null ? null : facts.state());
  }

  /** A folder on this machine costs nothing to look into. */
  private @Nullable String storedProvider(String sessionId, String sandboxId, Deadline deadline) {
    try {
      byte[] stored =
          sandboxes
              .attach(sandboxId, deadline)
              .readFile(Jobs.ROOT + "/" + sessionId + "/session.json");
      return Optional.ofNullable(Json.parse(stored).path("provider").textValue())
          .filter(Ids::isValid)
          .orElse(null);
    } catch (OffstageException | IOException missingOrDamaged) {
      return null;
    }
  }
}

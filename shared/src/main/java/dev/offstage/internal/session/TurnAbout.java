package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.job.JobView;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What only status and the list of turns tell of a turn. The first release stored none of it. */
final class TurnAbout {
  static final String FILE = "about.json";
  static final String SCHEMA_FILE = "schema.json";

  private static final int MAX_CHARACTERS = 1000;

  private final JsonNode json;
  private final @Nullable Instant endedAt;

  TurnAbout(JobView job) {
    String text = job.file(FILE);
    json = text == null ? Json.object() : Corruption.requireJson(FILE, text);
    endedAt = job.endedAt();
  }

  static String toText(String text, boolean isCommand, Permissions permissions) {
    int characters = Math.min(MAX_CHARACTERS, text.codePointCount(0, text.length()));
    ObjectNode json = Json.object().put("version", Corruption.FORMAT_VERSION);
    json.put("startedAt", Instant.now().getEpochSecond())
        .put("permissions", permissions.wireName());
    return Json.text(
        json.put(
            isCommand ? "command" : "prompt",
            text.substring(0, text.offsetByCodePoints(0, characters))));
  }

  @Nullable String text(String field) {
    return json.path(field).textValue();
  }

  void addTimes(ObjectNode reply, boolean isOver) {
    long seconds = json.path("startedAt").asLong(-1);
    if (seconds < 0 || seconds > Instant.MAX.getEpochSecond()) {
      return;
    }
    Instant startedAt = Instant.ofEpochSecond(seconds);
    reply.put("startedAt", startedAt.toString());
    if (isOver && endedAt != null) {
      // The end is by the sandbox's clock, which may be behind the function's.
      reply.put("endedAt", (endedAt.isBefore(startedAt) ? startedAt : endedAt).toString());
    }
  }
}

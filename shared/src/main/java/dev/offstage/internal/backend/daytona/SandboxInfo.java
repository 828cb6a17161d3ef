package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.SandboxFacts;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import okhttp3.HttpUrl;
import okhttp3.ResponseBody;
import org.jspecify.annotations.Nullable;

/** What Daytona's API says of a sandbox. Not a record: its JSON holds the sandbox's variables. */
final class SandboxInfo {
  static final String SESSION_LABEL = "offstage.session";
  static final String PROVIDER_LABEL = "offstage.provider";

  /** Daytona's twenty-odd states, by what a client can do about them. */
  enum Phase {
    STARTED,
    /** Must be started. */
    ASLEEP,
    /** On its way to sleep or back: its processes do not survive. */
    STOPPING_OR_WAKING,
    /** Being made, or changed in some other way that passes. */
    BUSY,
    FAILED,
    GONE
  }

  private final JsonNode json;
  private final String id;

  private SandboxInfo(JsonNode json) throws IOException {
    this.json = json;
    this.id = Replies.text(json, "id");
  }

  static SandboxInfo read(ResponseBody body) throws IOException {
    return new SandboxInfo(Replies.json(body));
  }

  /** A page of a list, whose cursor is null at the end. */
  record Page(List<SandboxInfo> items, @Nullable String cursor) {
    static Page read(ResponseBody body) throws IOException {
      JsonNode reply = Replies.json(body);
      // Older versions give a bare array.
      JsonNode listed = reply.isArray() ? reply : reply.path("items");
      if (!listed.isArray()) {
        throw new IOException("The reply has no items");
      }
      List<SandboxInfo> items = new ArrayList<>();
      for (JsonNode item : listed) {
        items.add(new SandboxInfo(item));
      }
      String cursor = reply.path("nextCursor").asText("");
      return new Page(items, cursor.isEmpty() ? null : cursor);
    }
  }

  String id() {
    return id;
  }

  boolean isNamed(String idOrName) {
    return id.equals(idOrName) || json.path("name").asText().equals(idOrName);
  }

  /** Daytona leaves it empty at times. */
  Optional<HttpUrl> toolboxUrl() {
    return Optional.ofNullable(HttpUrl.parse(json.path("toolboxProxyUrl").asText()));
  }

  SandboxFacts facts() {
    JsonNode labels = json.path("labels");
    return new SandboxFacts(
        state(),
        labels.path(SESSION_LABEL).textValue(),
        labels.path(PROVIDER_LABEL).textValue(),
        timeOf("createdAt"));
  }

  private @Nullable Instant timeOf(String field) {
    try {
      return Instant.parse(json.path(field).asText());
    } catch (DateTimeParseException notGiven) {
      return null;
    }
  }

  String state() {
    return json.path("state").asText("unknown");
  }

  Phase phase() {
    String desired = json.path("desiredState").asText();
    if (desired.equals("destroyed")) {
      return Phase.GONE;
    }
    return switch (state()) {
      case "started" -> Phase.STARTED;
      case "stopped", "archived", "archiving", "paused" ->
          desired.equals("started") ? Phase.STOPPING_OR_WAKING : Phase.ASLEEP;
      case "stopping", "pausing", "starting", "restoring", "resuming" -> Phase.STOPPING_OR_WAKING;
      case "error", "build_failed" -> Phase.FAILED;
      case "destroying", "destroyed" -> Phase.GONE;
      default -> Phase.BUSY;
    };
  }

  boolean belongsTo(String name, String sessionId) {
    return json.path("name").asText().equals(name)
        && json.path("labels").path(SESSION_LABEL).asText().equals(sessionId);
  }

  /** Whether this idle timer fires after fewer minutes than these. Zero means never. */
  boolean firesBefore(IdleTimer timer, long minutes) {
    long interval = json.path(timer.field()).asLong();
    return interval > 0 && interval < minutes;
  }

  /** False if Daytona does not say, or names a time so far ahead that our clocks must differ. */
  boolean wasActiveWithin(Duration duration) {
    Instant last = timeOf("lastActivityAt");
    return last != null && Duration.between(last, Instant.now()).abs().compareTo(duration) < 0;
  }

  /** Whether it is one of ours that would be archived first, and so never be deleted. */
  boolean escapesDeletion() {
    long deleteAfter = json.path("autoDeleteInterval").asLong();
    return json.path("labels").has(SESSION_LABEL)
        && deleteAfter == NewSandbox.DELETE_AFTER.toMinutes()
        && firesBefore(IdleTimer.ARCHIVE, deleteAfter + 1);
  }

  boolean deletedOnStop() {
    return json.path("autoDeleteInterval").asLong(-1) == 0;
  }

  Optional<Instant> expiresAt() {
    try {
      return Optional.ofNullable(json.path("autoDestroyAt").textValue()).map(Instant::parse);
    } catch (DateTimeParseException e) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED, "Daytona's autoDestroyAt for " + id + " is no time.", e);
    }
  }

  String errorReason() {
    return Transport.shown(json.path("errorReason").asText("no reason given"));
  }

  OffstageException failed() {
    return new OffstageException(
        ErrorCode.UPSTREAM_REJECTED,
        "Sandbox "
            + id
            + " is in an error state ("
            + errorReason()
            + "). Recover it in Daytona, or delete the session and start anew.");
  }

  OffstageException notReady() {
    return new OffstageException(
        ErrorCode.SANDBOX_NOT_READY,
        "Sandbox " + id + " is not ready: it is " + state() + ". Repeat the request.");
  }
}

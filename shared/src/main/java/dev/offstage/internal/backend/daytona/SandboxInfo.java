package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import okhttp3.HttpUrl;
import okhttp3.ResponseBody;

/** What Daytona's API says of a sandbox. Not a record: its JSON holds the sandbox's variables. */
final class SandboxInfo {
  static final String SESSION_LABEL = "offstage.session";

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
  private final HttpUrl toolboxUrl;

  private SandboxInfo(JsonNode json) throws IOException {
    this.json = json;
    this.id = Replies.text(json, "id");
    HttpUrl url = HttpUrl.parse(Replies.text(json, "toolboxProxyUrl"));
    if (url == null) {
      throw new IOException("The reply's toolboxProxyUrl is no URL");
    }
    this.toolboxUrl = url;
  }

  static SandboxInfo read(ResponseBody body) throws IOException {
    return new SandboxInfo(Replies.json(body));
  }

  String id() {
    return id;
  }

  HttpUrl toolboxUrl() {
    return toolboxUrl;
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

  /** Whether it is stopped after fewer idle minutes than these. Zero means never. */
  boolean autoStopsBefore(long minutes) {
    long interval = json.path("autoStopInterval").asLong();
    return interval > 0 && interval < minutes;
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

package dev.offstage.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.stream.ParserState.Flag;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A turn, a place in its log, and the parser's state there.
 *
 * <p>Its string form is a version digit, eight hex digits of checksum, and JSON in URL-safe base64.
 * The checksum covers the session id, so an altered cursor or another session's is refused. It is
 * no signature, and need not be: whoever may call may read every session.
 */
public final class Cursor {
  /** A cursor is under 2 KB. What it holds back of a key can, at the very worst, add to that. */
  public static final int MAX_LENGTH = 4000;

  private static final String VERSION = "1";
  private static final int PREFIX_LENGTH = 9;

  private final String turnId;
  private final String launchId;
  private final long offset;
  private final int delivered;
  private final boolean inSkippedLine;
  private final @Nullable RunPhase finalPhase;
  private final ParserState state;
  private final String heldBack;

  private Cursor(
      String turnId,
      String launchId,
      long offset,
      int delivered,
      boolean inSkippedLine,
      @Nullable RunPhase finalPhase,
      ParserState state,
      String heldBack) {
    this.heldBack = heldBack;
    this.turnId = turnId;
    this.launchId = launchId;
    this.offset = offset;
    this.delivered = delivered;
    this.inSkippedLine = inSkippedLine;
    this.finalPhase = finalPhase;
    this.state = state;
  }

  /** The beginning of a turn. {@code launchId} tells it from a turn of a deleted namesake. */
  public static Cursor beginningOf(String turnId, String launchId) {
    return new Cursor(turnId, launchId, 0, 0, false, null, new ParserState(), "");
  }

  Cursor at(long newOffset, int eventsDelivered, boolean skipping, ParserState stateThere) {
    return new Cursor(turnId, launchId, newOffset, eventsDelivered, skipping, null, stateThere, "");
  }

  Cursor holdingBack(String sealed) {
    return new Cursor(
        turnId, launchId, offset, delivered, inSkippedLine, finalPhase, state, sealed);
  }

  Cursor pastTheEnd(RunPhase phase) {
    return new Cursor(turnId, launchId, offset, 0, false, phase, new ParserState(), "");
  }

  public String turnId() {
    return turnId;
  }

  public String launchId() {
    return launchId;
  }

  /** The first byte that has not been fully turned into delivered events. */
  public long offset() {
    return offset;
  }

  /**
   * How many events of the line at {@link #offset} have been delivered: a line may fill replies.
   */
  int delivered() {
    return delivered;
  }

  boolean inSkippedLine() {
    return inSkippedLine;
  }

  /** Text that may be the beginning of a key, encrypted; usually empty. */
  String heldBack() {
    return heldBack;
  }

  ParserState state() {
    return state.copy();
  }

  /** The turn's phase as of this place. It stays active until the final event is behind it. */
  public RunPhase phase() {
    if (finalPhase != null) {
      return finalPhase;
    }
    return state.is(Flag.LAUNCHED) ? RunPhase.RUNNING : RunPhase.STARTING;
  }

  /** Whether the agent's last word here was that it is done, so that it has only to exit. */
  public boolean agentHasFinished() {
    return state.isFinished();
  }

  public String encode(String sessionId) {
    ObjectNode json = Json.object().put("t", turnId).put("l", launchId).put("o", offset);
    if (delivered > 0) {
      json.put("d", delivered);
    }
    if (inSkippedLine) {
      json.put("k", 1);
    }
    if (!heldBack.isEmpty()) {
      json.put("h", heldBack);
    }
    if (finalPhase != null) {
      json.put("p", finalPhase.name());
    } else {
      json.set("s", state.toJson());
    }
    String payload = Base64.getUrlEncoder().withoutPadding().encodeToString(Json.bytes(json));
    return prefix(sessionId, payload) + payload;
  }

  /** Throws {@code invalid_request} unless this session gave out {@code text}. */
  public static Cursor decode(String sessionId, String text) {
    if (text.length() > PREFIX_LENGTH && text.length() <= MAX_LENGTH) {
      String payload = text.substring(PREFIX_LENGTH);
      if (text.startsWith(prefix(sessionId, payload))) {
        try {
          return fromJson(Json.parse(new String(Base64.getUrlDecoder().decode(payload), UTF_8)));
        } catch (IOException | IllegalArgumentException e) {
          throw invalid();
        }
      }
    }
    throw invalid();
  }

  public static OffstageException invalid() {
    return new OffstageException(
        ErrorCode.INVALID_REQUEST,
        "The cursor is not one that this session gave out. Send a reply's cursor unchanged,"
            + " or \"start\".");
  }

  private static Cursor fromJson(JsonNode json) {
    Cursor cursor =
        new Cursor(
            json.path("t").asText(),
            json.path("l").asText(),
            json.path("o").asLong(-1),
            json.path("d").asInt(),
            json.has("k"),
            json.has("p") ? RunPhase.valueOf(json.path("p").asText()) : null,
            ParserState.fromJson(json.path("s")),
            json.path("h").asText());
    boolean sound =
        Ids.isValid(cursor.turnId)
            && Ids.isValid(cursor.launchId)
            && cursor.offset >= 0
            && cursor.offset < Long.MAX_VALUE / 2
            && cursor.delivered >= 0
            && (cursor.finalPhase == null || !cursor.finalPhase.isActive());
    if (!sound) {
      throw invalid();
    }
    return cursor;
  }

  private static String prefix(String sessionId, String payload) {
    return VERSION + HexFormat.of().toHexDigits(Text.checksum(sessionId + "/" + payload));
  }
}

package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobQuery;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.util.Debug;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.session.Cancellation;
import dev.offstage.session.TurnReport;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a turn's whole log for what it adds up to. After a long read it saves its place in the
 * sandbox, so that the next call reads only what is new, and a log of any length is got through.
 */
final class Summarizer {
  private static final int FIRST_WINDOW_BYTES = 1 << 20;
  private static final int BYTES_WORTH_SAVING = 256 * 1024;
  private static final int MAX_SAVED_BYTES = 79_000;
  private static final Duration LAST_REQUESTS = Duration.ofSeconds(5);

  /** Raised when lines come to mean something else, so that older saved places are not believed. */
  private static final int RULES = 2;

  private final SessionFiles files;

  Summarizer(SessionFiles files) {
    this.files = files;
  }

  TurnReport report(@Nullable String turnId) {
    return TurnReport.fromJson(
        summarize(files.read(firstWindow(turnId).withAbout()), turnId).toStatus(files.id()));
  }

  TurnReading readLatest() {
    return summarize(files.read(firstWindow(null).withAbout()), null);
  }

  Cancellation cancel(@Nullable String turnId) {
    SessionView view = files.read(firstWindow(turnId).cancelling());
    Optional<Claim> turn = view.turn(turnId);
    JobExit exit = view.job().exit();
    if (turn.isPresent() && exit == null) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "The turn's end could not be recorded. Repeat the request.");
    }
    if (exit != null && exit.reason() == JobExit.Reason.CANCEL) {
      Debug.log("cancel", "sessionId", files.id(), "turnId", turn.orElseThrow().turnId());
      return new Cancellation(turn.orElseThrow().turnId(), RunPhase.CANCELLED);
    }
    TurnReading reading = summarize(view, turnId);
    return new Cancellation(reading.turnId(), reading.phase());
  }

  static JobQuery firstWindow(@Nullable String turnId) {
    return new JobQuery(turnId).fromSavedSummary().window(FIRST_WINDOW_BYTES);
  }

  /** Carries on from what one request has brought, with as many more as the log needs. */
  TurnReading summarize(SessionView first, @Nullable String turnId) {
    Claim turn = first.turn(turnId).orElse(null);
    if (turn == null) {
      return new TurnReading(first, null, null);
    }
    EventReader reader = resume(first, turn);
    long savedAt = reader.nextOffset();
    SessionView view = first;
    boolean backlog = first.job().offset() != savedAt || first.feed(reader);
    for (; backlog && files.deadline().allows(LAST_REQUESTS); backlog = view.feed(reader)) {
      view = readOn(turn, reader);
    }
    if (reader.resumePoint().offset() - savedAt >= BYTES_WORTH_SAVING) {
      save(reader);
    }
    if (backlog) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "The turn's log is too long to read in one call. Repeat the request: it carries on from byte "
              + reader.cursor().offset()
              + ".");
    }
    if (!reader.isDone() && reader.cursor().agentHasFinished()) {
      view = readOn(turn, reader);
      view.feed(reader);
    }
    return new TurnReading(view, turn, reader);
  }

  private SessionView readOn(Claim turn, EventReader reader) {
    return files.readOn(
        turn,
        SessionFiles.window(reader.cursor(), reader.nextOffset(), SessionFiles.MAX_WINDOW_BYTES)
            .withAbout());
  }

  /**
   * The saved place is only a cache: if it is missing or damaged, the log is read from its start.
   */
  private EventReader resume(SessionView view, Claim turn) {
    try {
      JsonNode saved = Corruption.requireJson("summary", view.job().bookmark().text());
      Cursor cursor = Cursor.decode(files.id(), saved.path("cursor").asText());
      if (cursor.launchId().equals(turn.launchId())
          && cursor.phase().isActive()
          && saved.path("rules").asInt() == RULES) {
        return EventReader.summarizing(view.contextOf(turn), cursor, saved);
      }
    } catch (OffstageException ignored) {
      // Start over, below.
    }
    return EventReader.summarizing(view.contextOf(turn), SessionView.beginningOf(turn), "");
  }

  private void save(EventReader reader) {
    Cursor place = reader.resumePoint();
    ObjectNode json = Json.object().put("version", Corruption.FORMAT_VERSION);
    json.put("rules", RULES).put("cursor", place.encode(files.id()));
    String text = Json.text(json.setAll(reader.digest()));
    if (Text.utf8Length(text) <= MAX_SAVED_BYTES) {
      files.jobs().saveSummary(place.turnId(), place.offset(), text);
    }
  }
}

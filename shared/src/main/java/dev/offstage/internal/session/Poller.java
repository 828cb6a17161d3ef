package dev.offstage.internal.session;

import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.job.JobQuery;
import dev.offstage.internal.job.JobView;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Debug;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * One poll. Both kinds of cursor read alike; the shared one must then win the right to its page.
 */
final class Poller {
  /** Room in a reply for the ids, the cursor and the HTTP headers. */
  private static final int ENVELOPE_BYTES = 4096;

  /** No request is begun with less time left than this. */
  private static final Duration LAST_REQUEST = Duration.ofSeconds(3);

  /** Reading this much again is cheaper than a request to move the shared cursor past it. */
  private static final int EVENTLESS_BYTES_WORTH_A_MOVE = 16 * 1024;

  private static final EventPage IDLE =
      new EventPage(null, List.of(), RunPhase.IDLE, PollOptions.START);

  private final SessionFiles files;
  private final PollOptions options;
  private final Deadline waitEnds;

  /** Most of a log's bytes are not in its events, so a window is larger than a page. */
  private final int windowBytes;

  Poller(SessionFiles files, PollOptions options) {
    this.files = files;
    this.options = options;
    this.waitEnds = files.deadline().less(LAST_REQUEST).within(options.waitFor());
    this.windowBytes = Math.min(2 * options.maxBytes(), SessionFiles.MAX_WINDOW_BYTES);
  }

  EventPage poll() {
    String cursor = options.cursor();
    if (cursor == null) {
      return takeShared();
    }
    return cursor.equals(PollOptions.START)
        ? readFromStart()
        : readFrom(Cursor.decode(files.id(), cursor));
  }

  private EventPage readFrom(Cursor from) {
    if (options.turnId() != null && !from.turnId().equals(options.turnId())) {
      throw Checks.invalid(
          "The cursor belongs to turn " + from.turnId() + ", not " + options.turnId() + ".");
    }
    SessionView view =
        files.read(
            SessionFiles.window(from, from.offset(), windowBytes).waiting(waitEnds.remaining()));
    Claim turn = view.turn(from.turnId()).orElseThrow();
    if (!turn.launchId().equals(from.launchId())) {
      throw Cursor.invalid();
    }
    return pageOf(from, readUntilNews(view, turn, from));
  }

  private EventPage readFromStart() {
    SessionView view = files.read(firstWindow());
    Optional<Claim> turn = view.turn(options.turnId());
    if (turn.isEmpty()) {
      return IDLE;
    }
    Cursor from = SessionView.beginningOf(turn.get());
    EventReader reader = readUntilNews(view, turn.get(), from);
    endIfLingering(turn.get(), reader);
    return pageOf(from, reader);
  }

  private EventPage takeShared() {
    while (true) {
      SessionView view = files.read(firstWindow().fromSharedCursor());
      Optional<Claim> turn = view.turn(options.turnId());
      if (turn.isEmpty()) {
        return IDLE;
      }
      JobView.Bookmark bookmark = view.job().bookmark();
      Cursor from =
          bookmark.generation() == 0 ? SessionView.beginningOf(turn.get()) : decode(bookmark);
      EventReader reader = readUntilNews(view, turn.get(), from);
      if (!reader.hasEvents()) {
        endIfLingering(turn.get(), reader);
      }
      Cursor to = reader.cursor();
      if (!reader.hasEvents() && to.offset() - from.offset() < EVENTLESS_BYTES_WORTH_A_MOVE) {
        return pageOf(from, reader);
      }
      // A move that is made too late to be answered would lose its page.
      if (!files.deadline().allows(LAST_REQUEST.dividedBy(2))) {
        return new EventPage(from.turnId(), List.of(), from.phase(), from.encode(files.id()));
      }
      if (files
          .jobs()
          .advance(to.turnId(), bookmark.generation(), to.offset(), to.encode(files.id()))) {
        return pageOf(from, reader);
      }
      if (!files.deadline().allows(LAST_REQUEST)) {
        return new EventPage(from.turnId(), List.of(), from.phase(), from.encode(files.id()));
      }
    }
  }

  private JobQuery firstWindow() {
    return new JobQuery(options.turnId()).window(windowBytes).waiting(waitEnds.remaining());
  }

  /** Goes past lines that give no event, and on through a line longer than the window. */
  private EventReader readUntilNews(SessionView first, Claim turn, Cursor from) {
    EventReader reader =
        EventReader.paging(first.contextOf(turn), from, options.maxBytes() - ENVELOPE_BYTES);
    boolean backlog = first.feed(reader);
    while (!reader.hasEvents()
        && !reader.isDone()
        && (backlog ? files.deadline().allows(LAST_REQUEST) : !waitEnds.passed())) {
      int bytes = backlog ? SessionFiles.MAX_WINDOW_BYTES : windowBytes;
      JobQuery next = SessionFiles.window(reader.cursor(), reader.nextOffset(), bytes);
      backlog = files.readOn(turn, next.waiting(waitEnds.remaining())).feed(reader);
    }
    return reader;
  }

  /** A request from a caller's cursor sees to this itself; others learn only from their reply. */
  private void endIfLingering(Claim turn, EventReader reader) {
    if (!reader.isDone()
        && reader.cursor().agentHasFinished()
        && files.deadline().allows(LAST_REQUEST)) {
      JobQuery next = SessionFiles.window(reader.cursor(), reader.nextOffset(), windowBytes);
      files.readOn(turn, next).feed(reader);
    }
  }

  private Cursor decode(JobView.Bookmark bookmark) {
    try {
      return Cursor.decode(files.id(), bookmark.text());
    } catch (OffstageException e) {
      throw Corruption.in("shared cursor");
    }
  }

  private EventPage pageOf(Cursor from, EventReader reader) {
    Cursor to = reader.cursor();
    EventPage page = new EventPage(to.turnId(), reader.events(), to.phase(), to.encode(files.id()));
    Debug.log(
        "cursor",
        "sessionId",
        files.id(),
        "turnId",
        to.turnId(),
        "from",
        from.offset(),
        "to",
        to.offset(),
        "events",
        page.events().size());
    for (Event event : page.events()) {
      if (event instanceof Event.Notice notice) {
        Debug.log("notice", "sessionId", files.id(), "message", notice.message());
      }
    }
    return page;
  }
}

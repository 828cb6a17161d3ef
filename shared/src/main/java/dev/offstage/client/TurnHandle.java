package dev.offstage.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.internal.client.Delivery;
import dev.offstage.internal.client.Pages;
import dev.offstage.internal.client.RouteCaller;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.session.Cancellation;
import dev.offstage.session.PollOptions;
import dev.offstage.session.TurnReport;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One turn, as a {@link Client} reaches it. The turn runs whether or not anyone holds this. Every
 * method that makes a request throws an {@link OffstageException} with {@code turn_not_found} if
 * there is no such turn. A turn that fails is no exception: its report says why.
 */
public final class TurnHandle {
  private static final int CREATED = 201;
  private static final int POLL_SECONDS = 20;
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 2000;

  /** Longer than any turn may run. */
  private static final Duration FOREVER = Duration.ofDays(365);

  private final RouteCaller caller;
  private final SessionHandle session;
  private final String id;
  private final @Nullable Delivery start;
  private final @Nullable Task task;

  TurnHandle(
      RouteCaller caller,
      SessionHandle session,
      String id,
      @Nullable Delivery start,
      @Nullable Task task) {
    this.caller = caller;
    this.session = session;
    this.id = id;
    this.start = start;
    this.task = task;
  }

  static TurnHandle started(RouteCaller caller, Delivery start, Task task) {
    ObjectNode reply = start.body();
    SessionHandle session = new SessionHandle(caller, reply.path("sessionId").asText());
    return new TurnHandle(caller, session, reply.path("turnId").asText(), start, task);
  }

  /** The session that it belongs to. */
  public SessionHandle session() {
    return session;
  }

  /** Its id within that session. */
  public String id() {
    return id;
  }

  /** Whether the call that gave this handle launched the turn, and did not find it started. */
  public boolean isNew() {
    return start != null && start.status() == CREATED;
  }

  /** The start route's reply; null if this handle did not come from a start. */
  public @Nullable ObjectNode startReply() {
    return start == null ? null : start.body().deepCopy();
  }

  /**
   * Every event from the beginning, each once. Reading waits for the next one, and stops after the
   * turn's last. It takes nothing from other readers.
   */
  public Stream<Event> stream() {
    ObjectNode request = request().put("cursor", PollOptions.START).put("wait", POLL_SECONDS);
    return Pages.of(caller, Route.EVENTS, request, "events").map(Event::fromJson);
  }

  /** {@link #stream}, for a {@code for} loop. Each loop starts from the beginning. */
  public Iterable<Event> events() {
    return () -> stream().iterator();
  }

  /** Where it stands now. */
  public TurnReport status() {
    return TurnReport.fromJson(caller.call(Route.STATUS, request()));
  }

  /**
   * Waits until it has ended, and says how. A turn that waits for an approval has not ended.
   *
   * @throws OffstageException {@code upstream_unavailable} if the thread is interrupted
   */
  public TurnReport await() {
    return await(FOREVER).orElseThrow();
  }

  /**
   * Like {@link #await()}, but empty if it still runs after {@code limit}. The turn goes on.
   *
   * @throws OffstageException {@code upstream_unavailable} if the thread is interrupted
   */
  public Optional<TurnReport> await(Duration limit) {
    Deadline deadline =
        Deadline.after(Checks.notNull("limit", limit).compareTo(FOREVER) < 0 ? limit : FOREVER);
    // Status, and not events: a talkative agent would cost a call for every few words.
    long pause = FIRST_PAUSE_MILLIS;
    TurnReport report = status();
    while (report.runPhase().isActive()) {
      if (deadline.passed()) {
        return Optional.empty();
      }
      sleep(deadline.cap(Duration.ofMillis(pause)));
      pause = Math.min(pause + pause / 4, LONGEST_PAUSE_MILLIS);
      report = status();
    }
    return Optional.of(report);
  }

  /** Ends it and all of its processes. A turn that has ended keeps its phase. */
  public Cancellation cancel() {
    return new Cancellation(id, SessionHandle.phaseIn(caller.call(Route.CANCEL, request())));
  }

  @Override
  public String toString() {
    return session + ", turn " + id;
  }

  /** What it was asked to do, if this handle started it. */
  @Nullable Task task() {
    return task;
  }

  private ObjectNode request() {
    return session.request().put("turnId", id);
  }

  private void sleep(Duration pause) {
    try {
      Thread.sleep(pause.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OffstageException(
              ErrorCode.UPSTREAM_UNAVAILABLE, "The wait was interrupted. The turn goes on.", e)
          .withIds(session.id(), id);
    }
  }
}

package dev.offstage.internal.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.builtin.BuiltinAgent;
import dev.offstage.internal.builtin.worker.Assignment;
import dev.offstage.internal.builtin.worker.Dispatcher;
import dev.offstage.internal.index.SessionIndex;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.session.StoredSession;
import dev.offstage.internal.session.TurnRequest;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.session.Cancellation;
import dev.offstage.session.Changes;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.PushRequest;
import dev.offstage.session.PushResult;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnReport;
import dev.offstage.tool.ToolResult;
import dev.offstage.tool.Workspace;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One method for each route. It keeps no session state, so any instance can take any call, and a
 * call that died anywhere can be repeated.
 */
public final class SessionService {
  private static final Duration BASH_LIMIT = Duration.ofSeconds(20);
  private static final Duration SHORTEST_TOOL_LIMIT = Duration.ofSeconds(1);
  private static final Duration TIME_TO_REPORT = Duration.ofSeconds(2);

  private static final Duration TIME_FOR_DETAILS = Duration.ofSeconds(8);

  private final Placements placements;
  private final Backend sandboxes;
  private final Secrets secrets;
  private final Dispatcher workers;

  public SessionService(
      SessionIndex index, Backend sandboxes, Secrets secrets, Dispatcher workers) {
    this.placements = new Placements(index, sandboxes);
    this.sandboxes = sandboxes;
    this.secrets = secrets;
    this.workers = workers;
  }

  /**
   * Makes a session, and starts its first turn if there is one.
   *
   * @param sandboxId an existing sandbox to use, or null for one of the session's own
   */
  public Started create(
      String agentName,
      SessionOptions options,
      @Nullable String sandboxId,
      @Nullable NewTurn turn,
      Deadline deadline) {
    // All that can be refused is refused before anything is made.
    Settings settings = Settings.of(agentName, options, sandboxes.isolated());
    TurnRequest request = turn == null ? null : requestFor(turn, deadline);
    if (request == null) {
      checkWorkers(settings);
      TurnRequest.checkSupported(settings, sandboxes.isolated());
    } else {
      request.check(settings, sandboxes.isolated());
    }
    String sessionId = options.sessionId() == null ? Ids.random() : options.sessionId();
    Duration awake = request == null ? Duration.ZERO : request.options().timeout();
    try {
      Placements.Place place =
          placements.place(sessionId, settings.agent().name(), sandboxId, awake, deadline);
      try {
        return createIn(place.sandboxId(), sessionId, settings, request, deadline);
      } catch (OffstageException e) {
        placements.undoIfFutile(sessionId, place, e, deadline);
        throw e;
      }
    } catch (OffstageException e) {
      throw e.code() == ErrorCode.INVALID_REQUEST
          ? e
          : e.withIds(sessionId, request == null ? null : request.idIfFirst());
    }
  }

  public Started startTurn(String sessionId, NewTurn turn, Deadline deadline) {
    TurnRequest request = requestFor(turn, deadline);
    try {
      String sandboxId = placements.sandboxOf(sessionId, deadline);
      return new Started(
          sessionId, sandboxId, session(sessionId, sandboxId, deadline).start(request));
    } catch (OffstageException e) {
      throw e.code().retryable() && e.turnId().isEmpty()
          ? e.withIds(sessionId, request.idIfLater())
          : e;
    }
  }

  public EventPage poll(String sessionId, PollOptions options, Deadline deadline) {
    return open(sessionId, deadline).getEvents(options);
  }

  /** The status route's reply, which also says where the session is. */
  public TurnReport status(String sessionId, @Nullable String turnId, Deadline deadline) {
    String sandboxId = placements.sandboxOf(sessionId, deadline);
    ObjectNode json = Json.object().put("sessionId", sessionId).put("sandboxId", sandboxId);
    return TurnReport.fromJson(
        json.setAll(session(sessionId, sandboxId, deadline).report(turnId).toJson()));
  }

  public ObjectNode turns(String sessionId, @Nullable String cursor, int limit, Deadline deadline) {
    return open(sessionId, deadline).turns(cursor, limit);
  }

  public Settings settings(String sessionId, Deadline deadline) {
    return open(sessionId, deadline).settings();
  }

  public Cancellation cancel(String sessionId, @Nullable String turnId, Deadline deadline) {
    return open(sessionId, deadline).cancel(turnId);
  }

  /** Runs {@code read}, {@code grep} or {@code bash} under the session's permissions. */
  public ToolResult callTool(String sessionId, String name, JsonNode input, Deadline deadline) {
    Workspace workspace = open(sessionId, deadline).workspace();
    Duration limit = deadline.less(TIME_TO_REPORT).cap(BASH_LIMIT);
    // Waking the sandbox may have used up the call.
    if (limit.compareTo(SHORTEST_TOOL_LIMIT) < 0) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "Too little of this call's time was left, so the tool did not run. Repeat the request.");
    }
    return workspace
        .withTimeout(limit)
        .tool(name)
        .orElseThrow(
            () ->
                new OffstageException(
                    ErrorCode.NOT_FOUND, "There is no tool " + Text.quoted(name) + "."))
        .call(input);
  }

  /** Answers an approval, and wakes the built-in agent's worker if it was the one that asked. */
  public void approve(
      String sessionId,
      String approvalId,
      boolean allow,
      @Nullable String reason,
      Deadline deadline) {
    open(sessionId, deadline).approve(approvalId, allow, reason);
  }

  /** The diff, or a truncated one if the patch would take more than {@code maxBytes} of JSON. */
  public Changes diff(String sessionId, List<String> exclude, int maxBytes, Deadline deadline) {
    return open(sessionId, deadline).changes(exclude, maxBytes);
  }

  public PushResult push(
      String sessionId, PushRequest request, Environment environment, Deadline deadline) {
    return open(sessionId, deadline)
        .push(request, repo -> secrets.named(request.secrets(), repo, deadline), environment);
  }

  /** With {@code details}, local sessions also tell of their latest turn. Others would be woken. */
  public ObjectNode list(@Nullable String cursor, int limit, boolean details, Deadline deadline) {
    ObjectNode page = placements.list(cursor, limit, deadline);
    for (JsonNode entry : page.path("sessions")) {
      if (details
          && !sandboxes.isolated()
          && deadline.allows(TIME_FOR_DETAILS)
          && entry instanceof ObjectNode listed) {
        try {
          listed.setAll(
              session(entry.path("sessionId").asText(), entry.path("sandboxId").asText(), deadline)
                  .glance());
        } catch (OffstageException damagedOrGone) {
          // It is listed all the same, so that it can be found and deleted.
        }
      }
    }
    return page;
  }

  /** Deletes a session, and its sandbox if that was made for it. */
  public void delete(String sessionId, Deadline deadline) {
    placements.delete(Ids.require("sessionId", sessionId), deadline);
  }

  private Started createIn(
      String sandboxId,
      String sessionId,
      Settings settings,
      @Nullable TurnRequest request,
      Deadline deadline) {
    StoredSession session = session(sessionId, sandboxId, deadline);
    if (request != null) {
      return new Started(sessionId, sandboxId, session.create(settings, request));
    }
    boolean repeat = !session.create(settings);
    RunPhase phase = repeat ? session.status().runPhase() : RunPhase.IDLE;
    return new Started(sessionId, sandboxId, null, phase, repeat);
  }

  private TurnRequest requestFor(NewTurn turn, Deadline deadline) {
    return TurnRequest.of(
        turn.text(),
        turn.isCommand(),
        turn.options(),
        settings -> {
          if (turn.isCommand()) {
            return secrets.named(turn.secrets(), settings.options().repo(), deadline);
          }
          // For a later turn, this is where the agent is first known, and nothing has started yet.
          checkWorkers(settings);
          return secrets.forTurn(settings, turn.options().env(), turn.secrets(), deadline);
        });
  }

  private void checkWorkers(Settings settings) {
    if (settings.agent() instanceof BuiltinAgent) {
      workers.checkSupported();
    }
  }

  private StoredSession open(String sessionId, Deadline deadline) {
    return session(sessionId, placements.sandboxOf(sessionId, deadline), deadline);
  }

  private StoredSession session(String sessionId, String sandboxId, Deadline deadline) {
    return new StoredSession(
        sessionId,
        sandboxes.attach(sandboxId, deadline),
        deadline,
        turnId -> workers.dispatch(new Assignment(sandboxId, sessionId, turnId), deadline));
  }
}

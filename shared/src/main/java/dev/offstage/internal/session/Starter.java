package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.job.Claim;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobLaunch;
import dev.offstage.internal.job.JobQuery;
import dev.offstage.internal.job.JobView;
import dev.offstage.internal.job.PollScripts;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Debug;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.Turn;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One start. A launch can win only the turn number after the one that this call saw end, so a turn
 * id that was not there when it looked cannot be launched twice. A call that loses looks again.
 */
final class Starter {
  private static final int EXCERPT_BYTES = 512 * 1024;
  private static final int MAX_LAUNCHES = 20;

  private final SessionFiles files;
  private final Sandbox sandbox;
  private final String launchId = PollScripts.newLaunchId();

  private @Nullable Agent agent;

  Starter(SessionFiles files, Sandbox sandbox) {
    this.files = files;
    this.sandbox = sandbox;
  }

  /** The session's agent, once a turn has been started or found. */
  @Nullable Agent agent() {
    return agent;
  }

  /** Makes a session with no turn. False if an earlier call had made it. */
  boolean create(Settings settings) {
    return createdBy(launchInNew(settings, null)).equals(launchId);
  }

  /** Makes a session and starts its first turn, in one request. */
  Turn create(Settings settings, TurnRequest request) {
    agent = settings.agent();
    String turnId = request.idIfFirst();
    TurnRequest.Slot slot = TurnRequest.Slot.first(files.id(), turnId);
    Claim claim = launchInNew(settings, jobFor(request, slot, settings)).claim();
    return claim != null && isOurs(claim)
        ? started(claim, RunPhase.STARTING)
        : start(request, turnId);
  }

  /** Starts the session's next turn, or finds the one that already has this id. */
  Turn start(TurnRequest request, @Nullable String turnId) {
    JobView failed = null;
    for (int attempt = 0; attempt < MAX_LAUNCHES; attempt++) {
      SessionView view =
          files.read(
              new JobQuery(turnId)
                  .orLatest()
                  .withContext()
                  .withScriptsHash()
                  .excerpt(EXCERPT_BYTES));
      agent = view.agent();
      Claim found = view.turn(null).orElse(null);
      if (found != null && (found.turnId().equals(turnId) || isOurs(found))) {
        return repeat(view, found, request);
      }
      view.requireNoTurnRunning();
      if (failed != null) {
        throw couldNotLaunch(failed);
      }
      TurnRequest.Slot slot =
          found == null
              ? TurnRequest.Slot.first(files.id(), request.idIfFirst())
              : new TurnRequest.Slot(
                  files.id(),
                  turnId == null ? request.idIfLater() : turnId,
                  found.number() + 1L,
                  conversationAfter(view, found),
                  TurnRecord.of(found).mask());
      Settings settings = view.settings();
      JobLaunch.NewJob job = jobFor(request, slot, settings);
      JobView result = accepted(launchNext(settings, job, view.job()));
      Claim claim = result.claim();
      if (claim != null && isOurs(claim)) {
        return started(claim, RunPhase.STARTING);
      }
      // A resent request finds its upload gone and fails, though the first sending may have won.
      failed = result.launchFailed() ? result : null;
    }
    throw new OffstageException(
        ErrorCode.UPSTREAM_UNAVAILABLE, "Other starts kept getting in first. Repeat the request.");
  }

  private JobLaunch.NewJob jobFor(TurnRequest request, TurnRequest.Slot slot, Settings settings) {
    JobLaunch.NewJob job = TurnJob.of(request, slot, settings, sandbox.isolated());
    sandbox.keepAwakeFor(request.options().timeout());
    return job;
  }

  private JobView launchNext(Settings settings, JobLaunch.NewJob job, JobView latest) {
    try {
      return files
          .jobs()
          .launch(new JobLaunch(launchId, settings.fingerprint(), null, job, latest));
    } catch (OffstageException e) {
      // The turn may be running, so a repeat must name this very id.
      throw e.withIds(files.id(), job.turnId());
    }
  }

  private JobView launchInNew(Settings settings, JobLaunch.@Nullable NewJob job) {
    Map<String, String> first = new HashMap<>(settings.toFiles(launchId));
    first.put(SessionView.STATE_FILE, SessionView.stateJson(0, null));
    // A first turn records the baseline itself, in the background and after any clone and setup.
    boolean recordBaseline =
        job == null && settings.options().repo() == null && settings.options().setup().isEmpty();
    JobLaunch.NewSession session =
        new JobLaunch.NewSession(first, settings.options().cwd(), recordBaseline);
    JobView result =
        accepted(
            files
                .jobs()
                .launch(new JobLaunch(launchId, settings.fingerprint(), session, job, null)));
    if (result.cwdWasRefused()) {
      throw Checks.invalid("cwd could not be made: " + Text.cut(result.errors(), 500));
    }
    JobView seen = result;
    if (result.file(Settings.FILE) == null) {
      seen = files.jobs().read(new JobQuery(null));
    }
    if (!seen.sessionExists()) {
      throw couldNotLaunch(result);
    }
    if (!sessionJson(seen).path("fingerprint").asText().equals(settings.fingerprint())) {
      throw new OffstageException(
          ErrorCode.CONFLICT,
          "Session "
              + files.id()
              + " exists with other settings. Choose another sessionId, or leave"
              + " out provider to start its next turn.");
    }
    return seen;
  }

  private Turn repeat(SessionView view, Claim claim, TurnRequest request) {
    if (!claim.promptHash().equals(request.promptHash())) {
      throw new OffstageException(
          ErrorCode.CONFLICT,
          "Turn "
              + claim.turnId()
              + " exists with another prompt or command. Choose another turnId.");
    }
    boolean endUnseen = view.job().exit() != null && view.job().excerpt() != null;
    return started(
        claim,
        endUnseen
            ? new Summarizer(files).report(claim.turnId()).runPhase()
            : skim(view, claim).cursor().phase());
  }

  private Conversation conversationAfter(SessionView view, Claim turn) {
    TurnRecord record = TurnRecord.of(turn);
    if (record.isCommand()) {
      return record.before();
    }
    EventReader ends = skim(view, turn);
    // A CLI may repeat a huge prompt in the very line which says that the model rejected it.
    boolean unsure = view.job().excerpt() != null && !ends.sawWork();
    return (unsure ? readWhole(view, turn) : ends).conversation();
  }

  /** Reads a log from its beginning, until it shows that the model answered. */
  private EventReader readWhole(SessionView view, Claim turn) {
    EventReader reader =
        EventReader.summarizing(view.contextOf(turn), SessionView.beginningOf(turn), "");
    for (boolean more = true; more && !reader.sawWork(); ) {
      JobQuery next =
          SessionFiles.window(reader.cursor(), reader.nextOffset(), SessionFiles.MAX_WINDOW_BYTES);
      more = files.readOn(turn, next).feed(reader);
    }
    return reader.sawWork() ? skim(view, turn) : reader;
  }

  /** Throws if the turn's own check, of where its files would go, refused the launch. */
  private static JobView accepted(JobView result) {
    if (result.jobWasRefused()) {
      throw Checks.invalid(Text.cut(result.errors(), 2000));
    }
    return result;
  }

  /** Reads as much of a turn's log as the view holds. */
  private static EventReader skim(SessionView view, Claim turn) {
    EventReader reader =
        EventReader.summarizing(view.contextOf(turn), SessionView.beginningOf(turn), "");
    byte[] excerpt = view.job().excerpt();
    JobExit exit = view.job().exit();
    if (excerpt == null) {
      view.feed(reader);
    } else {
      reader.feed(excerpt);
      if (exit != null) {
        reader.finish(exit);
      }
    }
    return reader;
  }

  private Turn started(Claim claim, RunPhase phase) {
    boolean repeat = !isOurs(claim);
    Debug.log(
        repeat ? "repeat" : "launch",
        "sessionId",
        files.id(),
        "turnId",
        claim.turnId(),
        "pid",
        claim.pid());
    String cursor = SessionView.beginningOf(claim).encode(files.id());
    return new Turn(
        claim.turnId(), claim.pid(), files.jobs().logPath(claim.turnId()), phase, cursor, repeat);
  }

  private boolean isOurs(Claim claim) {
    return claim.launchId().equals(launchId);
  }

  private static String createdBy(JobView view) {
    return sessionJson(view).path("createdBy").asText();
  }

  private static JsonNode sessionJson(JobView view) {
    return Corruption.requireJson(Settings.FILE, view.file(Settings.FILE));
  }

  private static OffstageException couldNotLaunch(JobView result) {
    return new OffstageException(
        ErrorCode.UPSTREAM_REJECTED,
        "Could not write the turn's files in the sandbox; its disk may be full. "
            + Text.cut(result.errors(), 500));
  }
}

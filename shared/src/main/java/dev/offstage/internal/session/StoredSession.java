package dev.offstage.internal.session;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.builtin.BuiltinAgent;
import dev.offstage.internal.git.Diffs;
import dev.offstage.internal.job.JobQuery;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.policy.Approvals;
import dev.offstage.internal.policy.Decision;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.Cancellation;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.Session;
import dev.offstage.session.Turn;
import dev.offstage.session.TurnOptions;
import dev.offstage.session.TurnStatus;
import dev.offstage.tool.Diff;
import dev.offstage.tool.Workspace;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A session that is rebuilt from its sandbox's files on every call. */
public final class StoredSession implements Session {
  private static final Duration DIFF_LIMIT = Duration.ofMinutes(2);

  private final Sandbox sandbox;
  private final SessionFiles files;
  private final Consumer<String> wakeWorker;

  /** A session that starts no workers, which only the built-in agent needs. */
  public StoredSession(String id, Sandbox sandbox, Deadline deadline) {
    this(id, sandbox, deadline, turnId -> {});
  }

  /**
   * Does no I/O.
   *
   * @param wakeWorker starts a worker of the built-in agent for the turn with this id
   */
  public StoredSession(String id, Sandbox sandbox, Deadline deadline, Consumer<String> wakeWorker) {
    this.wakeWorker = wakeWorker;
    this.sandbox = sandbox;
    this.files =
        new SessionFiles(id, new Jobs(sandbox, Ids.require("sessionId", id), deadline), deadline);
  }

  /** Makes the session, with no turn. False if an earlier call had made it. */
  public boolean create(Settings settings) {
    return new Starter(files, sandbox).create(settings);
  }

  /** Makes the session and starts its first turn. */
  public Turn create(Settings settings, TurnRequest first) {
    Starter starter = new Starter(files, sandbox);
    return attended(starter, starter.create(settings, first));
  }

  /** Reads the session's settings, which also proves that it exists. */
  public Settings settings() {
    return files.read(new JobQuery(null).withContext()).settings();
  }

  @Override
  public String id() {
    return files.id();
  }

  @Override
  public Sandbox sandbox() {
    return sandbox;
  }

  @Override
  public Turn start(String prompt, TurnOptions options) {
    return start(new TurnRequest(prompt, options, settings -> Map.of()));
  }

  public Turn start(TurnRequest request) {
    Starter starter = new Starter(files, sandbox);
    return attended(starter, starter.start(request, request.options().turnId()));
  }

  /** A repeat wakes a worker too: the first call may have died before it could. */
  private Turn attended(Starter starter, Turn turn) {
    if (starter.agent() instanceof BuiltinAgent && turn.runPhase().isActive()) {
      try {
        wakeWorker.accept(turn.turnId());
      } catch (OffstageException e) {
        throw e.withIds(id(), turn.turnId());
      }
    }
    return turn;
  }

  @Override
  public EventPage getEvents(PollOptions options) {
    return new Poller(files, options).poll();
  }

  @Override
  public TurnStatus status(@Nullable String turnId) {
    return new Summarizer(files).status(checked(turnId));
  }

  @Override
  public Cancellation cancel(@Nullable String turnId) {
    return new Summarizer(files).cancel(checked(turnId));
  }

  @Override
  public void approve(String approvalId, boolean allow, @Nullable String reason) {
    new Approvals(sandbox, id(), files.deadline())
        .answer(approvalId, new Decision(allow, reason))
        .ifPresent(wakeWorker);
  }

  @Override
  public Workspace workspace() {
    SessionView view = files.read(new JobQuery(null).withContext());
    Settings settings = view.settings();
    Map<String, String> env = new HashMap<>(settings.options().env());
    env.putAll(view.job().marker());
    return Workspace.of(sandbox)
        .withCwd(settings.options().cwd())
        .withEnv(env)
        .withPermissions(settings.permissions())
        .withAllow(settings.options().allow());
  }

  @Override
  public Diff diff() {
    return diff(4 * Checks.MIB);
  }

  /** The diff, or a truncated one if the patch would take more than {@code maxBytes} of JSON. */
  public Diff diff(int maxBytes) {
    String cwd = settings().options().cwd();
    String baseline = Jobs.ROOT + "/" + id() + "/baseline";
    return Diffs.read(sandbox, cwd, baseline, maxBytes, files.deadline().cap(DIFF_LIMIT));
  }

  @Override
  public void delete() {
    files.jobs().delete();
  }

  private static @Nullable String checked(@Nullable String turnId) {
    return turnId == null ? null : Ids.require("turnId", turnId);
  }
}

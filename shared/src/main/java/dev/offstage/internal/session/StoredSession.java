package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.builtin.BuiltinAgent;
import dev.offstage.internal.git.GitEnvironment;
import dev.offstage.internal.git.SessionGit;
import dev.offstage.internal.job.JobQuery;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.policy.Approvals;
import dev.offstage.internal.policy.Decision;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.Cancellation;
import dev.offstage.session.Changes;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.PushRequest;
import dev.offstage.session.PushResult;
import dev.offstage.session.Repo;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.Turn;
import dev.offstage.session.TurnOptions;
import dev.offstage.session.TurnReport;
import dev.offstage.session.TurnStatus;
import dev.offstage.session.TurnSummary;
import dev.offstage.tool.Diff;
import dev.offstage.tool.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A session that is rebuilt from its sandbox's files on every call. */
public final class StoredSession implements Session {

  private static final int TURNS_AT_ONCE = 50;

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
    return attended(starter, first, starter.create(settings, first));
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
    return start(TurnRequest.of(prompt, false, options, settings -> Map.of()));
  }

  @Override
  public Turn startCommand(String command, TurnOptions options) {
    return start(TurnRequest.of(command, true, options, settings -> Map.of()));
  }

  public Turn start(TurnRequest request) {
    Starter starter = new Starter(files, sandbox);
    return attended(starter, request, starter.start(request, request.options().turnId()));
  }

  /** A repeat wakes a worker too: the first call may have died before it could. */
  private Turn attended(Starter starter, TurnRequest request, Turn turn) {
    if (!request.isCommand()
        && starter.agent() instanceof BuiltinAgent
        && turn.runPhase().isActive()) {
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
    return new Poller(files, Checks.notNull("options", options)).poll();
  }

  @Override
  public TurnStatus status(@Nullable String turnId) {
    TurnReport report = report(turnId);
    return new TurnStatus(
        report.provider(),
        report.turnId(),
        report.runPhase(),
        report.exitCode(),
        report.error(),
        report.text(),
        report.usage());
  }

  @Override
  public TurnReport report(@Nullable String turnId) {
    return new Summarizer(files).report(checked(turnId));
  }

  @Override
  public List<TurnSummary> turns() {
    List<TurnSummary> turns = new ArrayList<>();
    String cursor = null;
    do {
      ObjectNode page = turns(cursor, TURNS_AT_ONCE);
      page.path("turns").forEach(turn -> turns.add(TurnSummary.fromJson(turn)));
      cursor = page.path("cursor").textValue();
    } while (cursor != null);
    return List.copyOf(turns);
  }

  /** The folder, and the latest turn as the list of turns has it. */
  public ObjectNode glance() {
    return new Summarizer(files).readLatest().toGlance();
  }

  /** The reply of the turns route. */
  public ObjectNode turns(@Nullable String cursor, int limit) {
    return new TurnList(files).page(cursor, limit);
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
    SessionView view = files.read(new JobQuery(null).withContext().withMarker());
    Settings settings = view.settings();
    Map<String, String> env =
        new HashMap<>(GitEnvironment.variables(view.job().root() + "/" + id()));
    env.putAll(settings.options().env());
    env.putAll(view.job().marker());
    return Workspace.of(sandbox)
        .withCwd(settings.options().cwd())
        .withEnv(env)
        .withPermissions(settings.permissions())
        .withAllow(settings.options().allow())
        .withOutputFilter(view.mask()::apply);
  }

  @Override
  public Diff diff() {
    Changes changes = changes(List.of());
    return new Diff(changes.diff(), changes.truncated());
  }

  @Override
  public Changes changes(List<String> exclude) {
    return changes(Checks.notNull("exclude", exclude), 4 * Checks.MIB);
  }

  /** Truncated if the patch would take more than {@code maxBytes} of JSON. */
  public Changes changes(List<String> exclude, int maxBytes) {
    return gitOf(files.read(new JobQuery(null).withContext())).changes(exclude, maxBytes);
  }

  @Override
  public PushResult push(PushRequest request) {
    if (!Checks.notNull("request", request).secrets().isEmpty()) {
      throw Checks.invalid(
          "secrets names entries of a deployment's secret, and this session has no deployment. Use runEnv.");
    }
    return push(request, repo -> Map.of(), Environment.system());
  }

  /**
   * Pushes with the entries of the deployment's secret that {@code shared} gives for the
   * repository.
   */
  public PushResult push(
      PushRequest request,
      Function<@Nullable Repo, Map<String, String>> shared,
      Environment environment) {
    SessionView view = files.read(new JobQuery(null).withContext());
    view.requireNoTurnRunning();
    SessionOptions options = view.settings().options();
    String githubApi = environment.get("GITHUB_API_URL").orElse(null);
    return gitOf(view)
        .push(options.repo(), request, options.env(), shared.apply(options.repo()), githubApi);
  }

  private SessionGit gitOf(SessionView view) {
    return new SessionGit(
        sandbox, Jobs.ROOT + "/" + id(), view.setting("cwd"), files.deadline(), view.mask());
  }

  @Override
  public void delete() {
    files.jobs().delete();
  }

  private static @Nullable String checked(@Nullable String turnId) {
    return turnId == null ? null : Ids.require("turnId", turnId);
  }
}

package dev.offstage.internal.job;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Script;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The jobs of one session. Each method is one script, run through exec, that may run twice. */
public final class Jobs {
  /** Where sessions are, from the sandbox's home. */
  public static final String ROOT = ".offstage/sessions";

  /** In the order in which {@code scripts-hash.sh} reads them. */
  private static final List<String> SAME_FOR_EVERY_JOB =
      List.of("poll.sh", "run.sh", "wait.sh", "wrapper.sh");

  private static final Duration SCRIPT_LIMIT = Duration.ofSeconds(30);
  private static final Map<String, Script> SCRIPTS = new ConcurrentHashMap<>();

  private final Sandbox sandbox;
  private final String sessionId;
  private final Deadline deadline;

  /** The absolute form of {@link #ROOT}, once a reply has told it. */
  private volatile @Nullable String root;

  public Jobs(Sandbox sandbox, String sessionId, Deadline deadline) {
    this.sandbox = sandbox;
    this.sessionId = sessionId;
    this.deadline = deadline;
  }

  /** One request; two if it finds a dead wrapper and had not brought the code to clear up. */
  public JobView read(JobQuery query) {
    // Without a launch id there is no copy to name, and PollScripts need not load.
    Script copy =
        query.launchId().isEmpty() ? null : PollScripts.copyOf(query.script(), query.launchId());
    Sections reply =
        run(
            copy == null ? query.script() : copy,
            query.script(),
            query.values(),
            query.waitLimit());
    if (reply.has("dead") && !query.settles()) {
      return read(query.settling());
    }
    if (reply.has("dead") && !reply.has("exit")) {
      throw cannotWrite("record the end of the turn");
    }
    return new JobView(reply, query.windowBytes());
  }

  /** One request; an upload comes first if the files are large. */
  public JobView launch(JobLaunch launch) {
    Bundle bundle = new Bundle();
    Map<String, String> values = new HashMap<>();
    values.put("IN_LAUNCH", launch.launchId());
    values.put("IN_FINGERPRINT", launch.fingerprint());
    JobLaunch.NewSession session = launch.session();
    if (session != null) {
      bundle.add("session", session.files());
      values.put("IN_CREATE", "1");
      values.put("IN_CWD", session.cwd());
      values.put("IN_BASELINE", session.recordBaseline() ? "1" : "");
    }
    JobLaunch.NewJob job = launch.job();
    if (job != null) {
      addFiles(job, launch.latest(), bundle, values);
      values.put("IN_TURN", job.turnId());
      values.put("IN_NUMBER", Long.toString(job.number()));
      values.put("IN_PROMPT_HASH", job.promptHash());
      values.put("IN_LIMITS", job.timeoutSeconds() + "/" + job.idleSeconds());
    }
    values.putAll(bundle.values());
    values.put("IN_NAMES", "IN_NAMES IN_SCRIPT IN_SESSION " + String.join(" ", values.keySet()));
    byte[] upload = bundle.upload();
    if (upload.length > 0) {
      String name = ".staging." + sessionId + "." + launch.launchId() + ".upload";
      sandbox.writeFile(root() + "/" + name, upload);
    }
    boolean withGit = session != null && session.recordBaseline();
    return new JobView(
        run(withGit ? script("launch.sh") : launchWithoutGit(), values, Duration.ZERO), 0);
  }

  /**
   * The scripts are most of a launch's bytes, and are copied from the latest job if it has the
   * same.
   */
  private static void addFiles(
      JobLaunch.NewJob job, @Nullable JobView latest, Bundle bundle, Map<String, String> values) {
    Map<String, String> files = new HashMap<>(job.files());
    files.putAll(PollScripts.files());
    files.putAll(Map.of("wrapper.sh", script("wrapper.sh").text(), "log", "", "stderr", ""));
    Claim before = latest == null ? null : latest.claim();
    if (latest != null
        && before != null
        && latest.hasScripts(
            SAME_FOR_EVERY_JOB.stream().map(files::get).collect(Collectors.joining()))) {
      SAME_FOR_EVERY_JOB.forEach(files::remove);
      values.put("IN_SCRIPTS_OF", before.turnId());
    }
    bundle.add("turn/" + job.turnId(), files);
  }

  /** One request for up to {@code count} jobs, from the one with the number {@code first}. */
  public List<JobView> list(long first, int count, int windowBytes) {
    Map<String, String> values =
        Map.of(
            "IN_FIRST",
            Long.toString(first),
            "IN_COUNT",
            Integer.toString(count),
            "IN_BYTES",
            Integer.toString(windowBytes));
    return run(script("list.sh"), values, Duration.ZERO).split("job").stream()
        .map(sections -> new JobView(sections, windowBytes))
        .toList();
  }

  /** Moves the shared cursor on from {@code generation}. False if another poll did so first. */
  public boolean advance(String turnId, long generation, long offset, String text) {
    Map<String, String> values =
        Map.of(
            "IN_TURN",
            turnId,
            "IN_GENERATION",
            Long.toString(generation),
            "IN_ATTEMPT",
            Ids.random(),
            "IN_BOOKMARK",
            offset + " " + text);
    Sections reply = run(script("advance.sh"), values, Duration.ZERO);
    if (reply.has("failed")) {
      throw cannotWrite("move the session's cursor (a poll with a cursor of its own still works)");
    }
    return reply.has("won");
  }

  public void saveSummary(String turnId, long offset, String text) {
    Map<String, String> values = Map.of("IN_TURN", turnId, "IN_BOOKMARK", offset + " " + text);
    run(script("save-summary.sh"), values, Duration.ZERO);
  }

  /** The absolute path of a job's log. */
  public String logPath(String turnId) {
    return root() + "/" + sessionId + "/turns/" + turnId + "/log";
  }

  /** Ends the session's processes, also those that finished jobs left, and removes its files. */
  public void delete() {
    if (run(script("delete.sh"), Map.of(), Duration.ZERO).has("failed")) {
      throw cannotWrite("remove the session's files");
    }
  }

  /** Ends the processes of every session in a sandbox. */
  public static void endAll(Sandbox sandbox, Deadline deadline) {
    new Jobs(sandbox, "", deadline).delete();
  }

  private String root() {
    if (root == null) {
      read(new JobQuery(null).withContext());
    }
    String known = root;
    if (known == null || !known.startsWith("/")) {
      throw cannotWrite("make the folder for sessions");
    }
    return known;
  }

  private Sections run(Script script, Map<String, String> values, Duration wait) {
    return run(script, script, values, wait);
  }

  /** Runs {@code first}, and if its reply is not whole, {@code second}. */
  private Sections run(Script first, Script second, Map<String, String> values, Duration wait) {
    Command command =
        Command.of(Script.RUN).withEnv(values).withEnv("IN_SESSION", sessionId).asRepeatable();
    Duration limit = SCRIPT_LIMIT.plus(wait);
    ExecResult result =
        sandbox.exec(command.withEnv(first.variables()).withTimeout(deadline.cap(limit)));
    Sections reply = new Sections(result.output());
    if (!reply.has("end") && !result.timedOut() && deadline.allows(wait.plusSeconds(1))) {
      // It was killed, or a damaged copy. Only these same values can tell whether it had already
      // won its link.
      result = sandbox.exec(command.withEnv(second.variables()).withTimeout(deadline.cap(limit)));
      reply = new Sections(result.output());
    }
    if (!reply.has("end")) {
      // The output is not quoted: it may hold the session's variables.
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          (result.timedOut()
                  ? "The sandbox did not answer in time."
                  : "A command in the sandbox was cut short, with exit code "
                      + result.exitCode()
                      + ".")
              + " Repeat the request.");
    }
    if (reply.has("root")) {
      root = reply.body("root");
    }
    return reply;
  }

  private static Script launchWithoutGit() {
    return SCRIPTS.computeIfAbsent(
        "launch.sh without git",
        key -> Script.load(Jobs.class, "launch.sh", Set.of("parts/first-baseline.sh")));
  }

  private static Script script(String name) {
    return SCRIPTS.computeIfAbsent(name, key -> Script.load(Jobs.class, key));
  }

  private static OffstageException cannotWrite(String action) {
    return new OffstageException(
        ErrorCode.UPSTREAM_REJECTED,
        "Could not " + action + ": the sandbox's disk is full or cannot be written.");
  }
}

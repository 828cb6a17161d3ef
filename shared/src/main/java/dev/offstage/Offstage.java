package dev.offstage;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.builtin.worker.WorkerThreads;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.session.StoredSession;
import dev.offstage.internal.session.TurnRequest;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import dev.offstage.internal.util.Utf8Paths;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;
import java.nio.file.Path;

/** The library's front door. It needs no AWS account and no AWS jar. */
public final class Offstage {
  private Offstage() {}

  /**
   * Makes a session with no turn yet.
   *
   * @param provider the agent, such as {@code claude} or {@code mock}
   * @throws OffstageException {@code invalid_request} for an unknown agent, {@code unsupported} for
   *     options that it cannot honour, or {@code conflict} if the id has other options
   */
  public static Session createSession(String provider, SessionOptions options) {
    Sandbox given = Checks.notNull("options", options).sandbox();
    boolean isolated = given != null && given.isolated();
    Settings settings = Settings.of(Checks.notNull("provider", provider), options, isolated);
    TurnRequest.checkSupported(settings, isolated);
    String id = options.sessionId() == null ? Ids.random() : options.sessionId();
    Sandbox sandbox = given == null ? LocalSandbox.of(localWorkdir(id)) : given;
    StoredSession session = open(id, sandbox);
    session.create(settings);
    return session;
  }

  /**
   * Picks up a session that any process made.
   *
   * @throws OffstageException {@code session_not_found} if the sandbox has none of this id
   */
  public static Session getSession(String id, Sandbox sandbox) {
    StoredSession session = open(id, Checks.notNull("sandbox", sandbox));
    try {
      session.settings();
    } catch (OffstageException e) {
      if (e.code() != ErrorCode.SESSION_NOT_FOUND) {
        throw e;
      }
      // With no index, nothing tells a session that is gone from one that is elsewhere.
      throw new OffstageException(
          e.code(),
          "There is no session "
              + id
              + " in the sandbox at "
              + sandbox.workingDirectory()
              + ". Give the sandbox that it was made in, or use Client.session for one that a client or the command line made.",
          e);
    }
    return session;
  }

  private static StoredSession open(String id, Sandbox sandbox) {
    return new StoredSession(id, sandbox, Deadline.none(), WorkerThreads.in(id, sandbox));
  }

  /**
   * A path under {@code ~/offstage-workspaces}. Segments that would lead out of it are refused.
   *
   * @throws OffstageException {@code invalid_request} for such a segment
   */
  public static Path localWorkdir(String... segments) {
    Path root =
        Utf8Paths.resolve(Environment.system().userHome(), "offstage-workspaces").normalize();
    Path path = root;
    for (String segment : Checks.notNull("segments", segments)) {
      path = Utf8Paths.resolve(path, Checks.line("A segment", segment, Checks.KIB)).normalize();
      if (!path.startsWith(root)) {
        throw Checks.invalid("The segment " + Text.quoted(segment) + " leads out of " + root + ".");
      }
    }
    return path;
  }
}

package dev.offstage.internal.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.session.PushRequest;
import dev.offstage.session.Repo;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One push, in two requests. The first makes a tree from the agent's repository, and has no token.
 * The second has the token, reads nothing of that repository but objects, and may be repeated.
 */
record Push(WorkingTree tree, Repo repo, PushRequest request, PushAccess access) {
  private static final Script PREPARE = Script.load(Push.class, "prepare-push.sh");
  private static final Script SEND = Script.load(Push.class, "push.sh");

  /** The changes come back to be searched for secrets, as base64 in an output of 16 MiB. */
  private static final int MAX_BYTES = 10 * Checks.MIB;

  private static final int REMOTE_FAILED = 90;
  private static final int MAX_ATTEMPTS = 4;

  private static final Pattern ANSWER =
      Pattern.compile("(?m)^answer:(\\w+)\t([0-9a-f]*)\t([^\t\n]*)$");
  private static final Pattern REFUSED =
      Pattern.compile(
          "Authentication failed|could not read Username|Permission denied|error: 40[13]"
              + "|not found|does not appear to be a git repository");

  /** A hook's or a rule's refusal, unlike that of a branch that another push has just moved. */
  private static final Pattern DECLINED =
      Pattern.compile("\\[(remote )?rejected]|error: 4(?!29|08)");

  /**
   * @param commit null if there was nothing to push
   * @param base the branch that the changes were made on
   */
  record Done(@Nullable String commit, String base, ArrayNode omitted) {}

  Done run() {
    ChangeReport report = tree.read(PREPARE, request.exclude(), MAX_BYTES, "");
    requireFitToPublish(report);
    if (report.fact("tree").isEmpty()) {
      return new Done(null, "", report.omitted());
    }
    Matcher answer = send(report);
    String branch = Text.quoted(request.branch());
    return switch (answer.group(1)) {
      case "default" ->
          throw new OffstageException(
              ErrorCode.CONFLICT,
              branch + " is the repository's default branch. Push to another, and merge that.");
      case "moved" ->
          throw new OffstageException(
              ErrorCode.CONFLICT,
              "The branch %s is at %s, which this session neither cloned nor pushed. Nothing is forced: push to another branch."
                  .formatted(branch, answer.group(2)));
      case "pushed" -> new Done(answer.group(2), answer.group(3), report.omitted());
      default -> new Done(null, "", report.omitted());
    };
  }

  private void requireFitToPublish(ChangeReport report) {
    byte[] patch = report.patch();
    if (patch == null) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE,
          "The changes are past a push's limit of 10 MiB. Name what is not meant for the branch in"
              + " exclude. The largest: "
              + Json.text(report.largest()));
    }
    List<String> secrets = tree.mask().namesInPatch(new String(patch, UTF_8));
    if (!secrets.isEmpty()) {
      throw new OffstageException(
          ErrorCode.CONFLICT,
          "The changes hold the secret value of "
              + String.join(" and ", secrets)
              + ", so nothing was pushed. Have it removed, or name its file in exclude.");
    }
  }

  /** After any failure the script looks again, since the remote may have taken the commit. */
  private Matcher send(ChangeReport report) {
    Backoff backoff = new Backoff(tree.deadline());
    for (int attempt = 1; ; attempt++) {
      ExecResult result = tree.sandbox().exec(command(report));
      Matcher answer = ANSWER.matcher(result.output());
      if (result.succeeded() && answer.find()) {
        return answer;
      }
      OffstageException failure = failure(result, attempt);
      if (!failure.code().retryable() || attempt == MAX_ATTEMPTS || !backoff.pause()) {
        throw failure;
      }
    }
  }

  private Command command(ChangeReport report) {
    PushRequest.PullRequest offer = request.pullRequest();
    String untold = offer == null ? "Changes from an Offstage session" : offer.title();
    return tree.command(SEND)
        .withEnv(access.variables())
        .withEnv("IN_URL", repo.url())
        .withEnv("IN_ORIGIN", GitEnvironment.origin(repo))
        .withEnv("IN_REF", Objects.requireNonNullElse(repo.ref(), ""))
        .withEnv("IN_BRANCH", request.branch())
        .withEnv("IN_MESSAGE", Objects.requireNonNullElse(request.message(), untold).strip())
        .withEnv("IN_TREE", report.fact("tree"))
        .withEnv("IN_CLONED", report.fact("cloned"))
        .withEnv("IN_DEFAULT", report.fact("default"));
  }

  private OffstageException failure(ExecResult result, int attempt) {
    String words = tree.words(result);
    if (result.timedOut()) {
      return new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE, "The push ran out of time. Repeat the request.");
    }
    if (result.exitCode() != REMOTE_FAILED
        && !result.succeeded()
        && !WorkingTree.wasKilled(result)) {
      return new OffstageException(
          ErrorCode.UPSTREAM_REJECTED, "git could not make the commit: " + words);
    }
    if (REFUSED.matcher(words).find()) {
      return new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "The remote refused the push. It needs a GIT_TOKEN that may write to the repository, in"
              + " runEnv or secrets. "
              + words);
    }
    // The first refusal may be of the second of two pushes at once.
    return DECLINED.matcher(words).find() && attempt > 1
        ? new OffstageException(
            ErrorCode.UPSTREAM_REJECTED, "The remote refused the push: " + words)
        : new OffstageException(
            ErrorCode.UPSTREAM_UNAVAILABLE,
            "The push did not get through. Repeat the request. " + words);
  }
}

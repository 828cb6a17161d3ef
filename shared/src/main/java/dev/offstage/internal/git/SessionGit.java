package dev.offstage.internal.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Globs;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.Changes;
import dev.offstage.session.PushRequest;
import dev.offstage.session.PushResult;
import dev.offstage.session.Repo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A session's changes: as a patch, or pushed to a branch. */
public final class SessionGit {
  private static final Script DIFF = Script.load(SessionGit.class, "diff.sh");

  private final WorkingTree tree;

  /**
   * Does no I/O.
   *
   * @param sessionFolder relative to the sandbox's home
   * @param mask the session's secret values
   */
  public SessionGit(
      Sandbox sandbox, String sessionFolder, String cwd, Deadline deadline, Mask mask) {
    tree = new WorkingTree(sandbox, sessionFolder, cwd, deadline, mask);
  }

  /**
   * One request; another if a changed text file is not UTF-8, or if only JSON makes it too large.
   *
   * @param maxBytes the most that the patch and its omissions may take as JSON
   */
  public Changes changes(List<String> exclude, int maxBytes) {
    ChangeReport report = tree.read(DIFF, Globs.checked(exclude), maxBytes, "");
    byte[] patch = report.patch();
    String attributes = "";
    if (patch != null && LegacyText.isIn(patch)) {
      attributes = LegacyText.attributes(patch);
      report = tree.read(DIFF, exclude, maxBytes, attributes);
      patch = report.patch();
    }
    if (patch == null) {
      return truncated(report);
    }
    if (LegacyText.isIn(patch)) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "A file that is not UTF-8 changed while the diff was read. Try again.");
    }
    String text = new String(patch, UTF_8);
    int room = maxBytes - (report.omitted().isEmpty() ? 0 : Json.bytes(report.omitted()).length);
    if (Text.endWithinJsonBytes(text, 0, room) < text.length()) {
      return truncated(tree.read(DIFF, exclude, patch.length - 1, attributes));
    }
    ObjectNode json = withList(Json.object().put("diff", text), "omitted", report.omitted());
    ArrayNode secrets = Json.array();
    tree.mask().namesInPatch(text).forEach(secrets::add);
    return Changes.fromJson(withList(json, "secrets", secrets));
  }

  /**
   * Pushes, and opens the pull request. The caller has seen that no turn is running.
   *
   * @param shared the entries of the deployment's secret that the request named
   * @param githubApiUrl this process's own {@code GITHUB_API_URL}
   */
  public PushResult push(
      @Nullable Repo repo,
      PushRequest request,
      Map<String, String> sessionEnv,
      Map<String, String> shared,
      @Nullable String githubApiUrl) {
    if (repo == null) {
      throw new OffstageException(
          ErrorCode.UNSUPPORTED,
          "This session has no repo to push to. Take its diff, or start a session with repo.");
    }
    PushAccess access = PushAccess.of(repo, sessionEnv, shared, request.runEnv());
    // Before the push, so that a pull request that cannot be had is refused with nothing done.
    GitHub github =
        request.pullRequest() == null
            ? null
            : GitHub.of(repo, access.token(), access.apiUrlOr(githubApiUrl), tree.deadline());
    Mask mask = tree.mask().with(request.runEnv(), Set.of()).with(shared, shared.keySet());
    WorkingTree masked =
        new WorkingTree(tree.sandbox(), tree.sessionFolder(), tree.cwd(), tree.deadline(), mask);
    Push.Done done = new Push(masked, repo, request, access).run();

    ObjectNode json = Json.object().put("branch", request.branch());
    Json.putIfPresent(json, "commit", done.commit());
    PushRequest.PullRequest offer = request.pullRequest();
    if (github != null && offer != null && done.commit() != null) {
      String base = offer.base() == null ? done.base() : offer.base();
      json.put("pullRequestUrl", github.pullRequest(request.branch(), base, offer));
    }
    return PushResult.fromJson(withList(json, "omitted", done.omitted()));
  }

  private static Changes truncated(ChangeReport report) {
    ObjectNode json = Json.object().put("diff", "").put("truncated", true);
    withList(json, "omitted", report.omitted());
    return Changes.fromJson(withList(json, "largest", report.largest()));
  }

  private static ObjectNode withList(ObjectNode json, String name, ArrayNode list) {
    return list.isEmpty() ? json : json.set(name, list);
  }
}

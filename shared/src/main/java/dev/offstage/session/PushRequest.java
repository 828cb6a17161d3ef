package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Globs;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a session's changes are to go, and whether a pull request is to offer them. Immutable. */
public final class PushRequest {
  private static final int MAX_BRANCH_BYTES = 200;
  private static final int MAX_MESSAGE_BYTES = 16 * Checks.KIB;
  private static final int MAX_TITLE_CHARACTERS = 256;
  private static final int MAX_BODY_BYTES = 60 * Checks.KIB;
  private static final int MAX_SECRETS = 100;

  /** What {@code git check-ref-format --branch} refuses, and a name that is a whole ref already. */
  private static final Pattern NO_BRANCH =
      Pattern.compile(
          "[ ~^:?*\\[\\\\]|\\.\\.|@\\{|//|(^|/)\\.|\\.lock(/|$)|^[-/]|[./]$|^(@|HEAD)$|^refs/");

  private final String branch;
  private final @Nullable String message;
  private final Map<String, String> runEnv;
  private final List<String> secrets;
  private final List<String> exclude;
  private final @Nullable PullRequest pullRequest;

  private PushRequest(Builder builder) {
    branch = builder.branch;
    message = builder.message;
    runEnv = builder.runEnv;
    secrets = builder.secrets;
    exclude = builder.exclude;
    pullRequest = builder.pullRequest;
  }

  /**
   * Begins a push to this branch of the session's repository.
   *
   * @throws OffstageException {@code invalid_request} if git takes no such name, or {@code
   *     too_large} past 200 bytes
   */
  public static Builder to(String branch) {
    return new Builder(branchName("branch", branch));
  }

  /**
   * Reads the body of the push route.
   *
   * @throws OffstageException {@code invalid_request} or {@code too_large}, naming the bad field
   */
  public static PushRequest fromJson(JsonNode json) {
    return PushFields.read(Checks.notNull("json", json));
  }

  public String branch() {
    return branch;
  }

  /** The commit's message. If null, the pull request's title or a plain default is used. */
  public @Nullable String message() {
    return message;
  }

  public Map<String, String> runEnv() {
    return runEnv;
  }

  public List<String> secrets() {
    return secrets;
  }

  public List<String> exclude() {
    return exclude;
  }

  public @Nullable PullRequest pullRequest() {
    return pullRequest;
  }

  /** The body of the push route. It holds the token, if {@link #runEnv} does. */
  public ObjectNode toJson() {
    ObjectNode json = Json.putIfPresent(Json.object().put("branch", branch), "message", message);
    if (!runEnv.isEmpty()) {
      new TreeMap<>(runEnv).forEach(json.putObject("runEnv")::put);
    }
    if (!secrets.isEmpty()) {
      secrets.forEach(json.putArray("secrets")::add);
    }
    if (!exclude.isEmpty()) {
      json.put("exclude", String.join(",", exclude));
    }
    if (pullRequest != null) {
      ObjectNode offer = json.putObject("pullRequest").put("title", pullRequest.title);
      Json.putIfPresent(
          Json.putIfPresent(offer, "body", pullRequest.body), "base", pullRequest.base);
    }
    return json;
  }

  private static String branchName(String field, String name) {
    if (NO_BRANCH.matcher(Checks.line(field, name, MAX_BRANCH_BYTES)).find()) {
      throw Checks.invalid(
          field + " " + Text.quoted(name) + " is not a name for a branch, such as fix/login.");
    }
    return name;
  }

  /** The pull request to open, unless the branch has one open. */
  public static final class PullRequest {
    private final String title;
    private final @Nullable String body;
    private final @Nullable String base;

    private PullRequest(String title, @Nullable String body, @Nullable String base) {
      this.title = title;
      this.body = body;
      this.base = base;
    }

    public String title() {
      return title;
    }

    public @Nullable String body() {
      return body;
    }

    /** The branch to merge into. If null, the branch that was cloned, or else the default one. */
    public @Nullable String base() {
      return base;
    }
  }

  /**
   * Each method throws an {@link OffstageException}, {@code invalid_request} or {@code too_large},
   * that names a bad value.
   */
  public static final class Builder {
    private final String branch;
    private @Nullable String message;
    private Map<String, String> runEnv = Map.of();
    private List<String> secrets = List.of();
    private List<String> exclude = List.of();
    private @Nullable PullRequest pullRequest;

    private Builder(String branch) {
      this.branch = branch;
    }

    /** The commit's message, of at most 16 KiB. */
    public Builder message(@Nullable String message) {
      if (message != null
          && Checks.withoutNul("message", Checks.text("message", message, MAX_MESSAGE_BYTES))
              .isBlank()) {
        throw Checks.invalid("message must not be empty.");
      }
      this.message = message;
      return this;
    }

    /** Variables for this push alone, such as {@code GIT_TOKEN}. */
    public Builder runEnv(Map<String, String> variables) {
      runEnv = Checks.variables("runEnv", variables);
      return this;
    }

    /** Entries of the deployment's secret to push with, such as {@code GITHUB_TOKEN}. */
    public Builder secrets(List<String> names) {
      Checks.count("secrets", Checks.notNull("secrets", names).size(), MAX_SECRETS);
      names.forEach(name -> Checks.line("secrets", name, 256));
      secrets = List.copyOf(names);
      return this;
    }

    /** Changes to leave out, as patterns of a {@code .gitignore}: at most 100, in 4 KiB. */
    public Builder exclude(List<String> globs) {
      exclude = Globs.checked(globs);
      return this;
    }

    /** Asks for a pull request with this title, of at most 256 characters. */
    public Builder pullRequest(String title) {
      return pullRequest(title, null, null);
    }

    /** Asks for a pull request with a body, of at most 60 KiB, or into another branch. */
    public Builder pullRequest(String title, @Nullable String body, @Nullable String base) {
      Checks.line("pullRequest.title", title, 4 * Checks.KIB);
      if (title.codePointCount(0, title.length()) > MAX_TITLE_CHARACTERS) {
        throw new OffstageException(
            ErrorCode.TOO_LARGE, "pullRequest.title has more than 256 characters.");
      }
      if (branch.equals(base)) {
        throw Checks.invalid("pullRequest.base must not be the branch that is pushed.");
      }
      pullRequest =
          new PullRequest(
              title,
              body == null ? null : Checks.text("pullRequest.body", body, MAX_BODY_BYTES),
              base == null ? null : branchName("pullRequest.base", base));
      return this;
    }

    public PushRequest build() {
      return new PushRequest(this);
    }
  }
}

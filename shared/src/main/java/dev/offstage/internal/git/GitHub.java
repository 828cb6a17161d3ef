package dev.offstage.internal.git;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.http.Http;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.session.PushRequest;
import dev.offstage.session.Repo;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.Call;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Opens a pull request on GitHub, or finds the one that is open. */
final class GitHub {
  private static final String PUBLIC_API = "https://api.github.com";
  private static final Set<String> LOOPBACK = Set.of("127.0.0.1", "localhost", "::1");
  private static final Duration CALL_LIMIT = Duration.ofSeconds(10);
  private static final int MAX_ATTEMPTS = 4;
  private static final int MAX_REPLY_BYTES = 2 * Checks.MIB;

  /** GitHub asks for this long a pause at a limit whose reply names none. */
  private static final Duration UNSTATED_PAUSE = Duration.ofMinutes(1);

  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

  /** The host, owner and name in an HTTP or SSH address. */
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i)(?:[a-z+]+://)?(?:[^@/]+@)?(\\[[^]]+]|[^:/]*)(?::\\d+(?=/))?[:/](?:.*/)?"
              + "(?<![^:/])([\\w.-]+)/([\\w.-]+?)(?:\\.git)?/?");

  private final HttpUrl pulls;
  private final String owner;
  private final String token;
  private final Deadline deadline;

  private GitHub(HttpUrl pulls, String owner, String token, Deadline deadline) {
    this.pulls = pulls;
    this.owner = owner;
    this.token = token;
    this.deadline = deadline;
  }

  /** Does no I/O. A token for another host never goes to github.com unasked. */
  static GitHub of(Repo repo, String token, @Nullable String apiUrl, Deadline deadline) {
    Matcher address = ADDRESS.matcher(repo.url());
    String named = apiUrl == null || apiUrl.isBlank() ? PUBLIC_API : apiUrl;
    HttpUrl api = HttpUrl.parse(named);
    if (api == null || api.query() != null || !(api.isHttps() || LOOPBACK.contains(api.host()))) {
      throw Checks.invalid("GITHUB_API_URL must be an https:// URL with no query.");
    }
    if (!address.matches()
        || (api.host().equals("api.github.com")
            && !address.group(1).matches("(?i)(www\\.|ssh\\.)?github\\.com"))) {
      throw new OffstageException(
          ErrorCode.UNSUPPORTED,
          "pullRequest needs a repo at github.com/OWNER/NAME, or GITHUB_API_URL for another GitHub"
              + " host. Leave it out to push only the branch.");
    }
    if (token.isEmpty()) {
      throw Checks.invalid("pullRequest needs a GITHUB_TOKEN or GIT_TOKEN, in runEnv or secrets.");
    }
    HttpUrl pulls =
        api.newBuilder()
            .addPathSegment("repos")
            .addPathSegment(address.group(2))
            .addPathSegment(address.group(3))
            .addPathSegment("pulls")
            .build();
    return new GitHub(pulls, address.group(2), token, deadline);
  }

  /**
   * The pull request's address. Each attempt looks first: a reply may have been lost, and GitHub
   * limits making far more strictly than looking.
   */
  String pullRequest(String branch, String base, PushRequest.PullRequest offer) {
    HttpUrl open =
        pulls
            .newBuilder()
            .addQueryParameter("head", owner + ":" + branch)
            .addQueryParameter("state", "open")
            .build();
    ObjectNode fields =
        Json.object().put("title", offer.title()).put("head", branch).put("base", base);
    byte[] body = Json.bytes(Json.putIfPresent(fields, "body", offer.body()));
    Backoff backoff = new Backoff(deadline);
    for (int attempt = 1; ; attempt++) {
      Exchange exchange = send(new Request.Builder().url(open));
      JsonNode found = exchange.status() == 200 ? among(exchange.json(), base, offer) : null;
      if (exchange.status() == 200 && found == null) {
        RequestBody content = RequestBody.create(body, MediaType.get("application/json"));
        exchange = send(new Request.Builder().url(pulls).post(content));
        found = exchange.status() == 201 ? exchange.json() : null;
      }
      if (found != null && found.path("html_url").isTextual()) {
        return found.path("html_url").asText();
      }
      Duration pause = exchange.pause();
      if (pause == null
          || pause.compareTo(LONGEST_PAUSE) > 0
          || attempt == MAX_ATTEMPTS
          || !backoff.pause(pause)) {
        throw failure(exchange, branch);
      }
    }
  }

  /** Someone may have given it another base since; that matters only if the caller named one. */
  private static @Nullable JsonNode among(
      JsonNode open, String base, PushRequest.PullRequest offer) {
    return open.valueStream()
        .filter(one -> one.at("/base/ref").asText().equals(base))
        .findFirst()
        .orElse(offer.base() == null ? open.get(0) : null);
  }

  /**
   * @param status 0 if there was no reply
   * @param pause how long to wait before another attempt; null if none would help
   */
  private record Exchange(int status, JsonNode json, String words, @Nullable Duration pause) {}

  private Exchange send(Request.Builder request) {
    request
        .header("Accept", "application/vnd.github+json")
        .header("Authorization", "Bearer " + token)
        .header("User-Agent", "offstage")
        .header("X-GitHub-Api-Version", "2022-11-28");
    Call call = Http.client().newCall(request.build());
    call.timeout().timeout(Math.max(1, deadline.cap(CALL_LIMIT).toMillis()), TimeUnit.MILLISECONDS);
    try (Response response = call.execute()) {
      byte[] bytes = response.peekBody(MAX_REPLY_BYTES).bytes();
      JsonNode json = response.isSuccessful() ? Json.parse(bytes) : problemIn(bytes);
      StringBuilder words = new StringBuilder(json.path("message").asText());
      for (JsonNode error : json.path("errors")) {
        String field = error.path("field").asText() + " " + error.path("code").asText();
        words.append(": ").append(error.path("message").asText(field));
      }
      return new Exchange(
          response.code(), json, words.toString(), pauseAfter(response, words.toString()));
    } catch (IOException e) {
      return new Exchange(0, Json.object(), e.toString(), Duration.ZERO);
    }
  }

  private static JsonNode problemIn(byte[] bytes) {
    try {
      return Json.parse(bytes);
    } catch (IOException notJson) {
      return Json.object();
    }
  }

  private static @Nullable Duration pauseAfter(Response response, String words) {
    int status = response.code();
    // The one that exists was opened since we looked, and the next look finds it.
    if (status >= 500 || (status == 422 && words.contains("already exists"))) {
      return Duration.ZERO;
    }
    if (status != 403 && status != 429) {
      return null;
    }
    long asked = number(response, "Retry-After");
    if (asked >= 0) {
      return Duration.ofSeconds(asked);
    }
    long reset = number(response, "X-RateLimit-Reset");
    if (number(response, "X-RateLimit-Remaining") == 0 && reset >= 0) {
      return Duration.ofSeconds(Math.max(1, reset - Instant.now().getEpochSecond()));
    }
    return status == 429 || words.contains("rate limit") ? UNSTATED_PAUSE : null;
  }

  private static long number(Response response, String header) {
    String value = response.header(header);
    return value != null && value.matches("\\d{1,12}") ? Long.parseLong(value) : -1;
  }

  private OffstageException failure(Exchange exchange, String branch) {
    String said =
        "The branch %s is pushed, but its pull request could not be opened: %s%s."
            .formatted(
                Text.quoted(branch),
                exchange.status() == 0 ? "" : "GitHub answered " + exchange.status() + " ",
                Text.cut(exchange.words().replace(token, "[masked]"), 500));
    Duration pause = exchange.pause();
    if (pause != null) {
      String when = pause.isZero() ? "" : " in " + pause.toSeconds() + " s";
      return new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE, said + " Repeat the request" + when + ".");
    }
    String advice =
        switch (exchange.status()) {
          case 301, 307 -> " The repository has moved: use its new address as repo.";
          case 401, 403, 404 -> " The token must be able to write this repository's pull requests.";
          default -> "";
        };
    return new OffstageException(ErrorCode.UPSTREAM_REJECTED, said + advice);
  }
}

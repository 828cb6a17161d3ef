package dev.offstage.internal.route;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Every HTTP route. The template, the OpenAPI file and {@code serve} are held to this list. */
public enum Route {
  CREATE("POST", "/sessions", LambdaFunction.START),
  TURN("POST", "/sessions/{sessionId}/turns", LambdaFunction.START),
  POLL("POST", "/sessions/{sessionId}/poll", LambdaFunction.POLL),
  EVENTS("GET", "/sessions/{sessionId}/events", LambdaFunction.POLL),
  STATUS("GET", "/sessions/{sessionId}", LambdaFunction.POLL),
  LIST("GET", "/sessions", LambdaFunction.POLL),
  TURNS("GET", "/sessions/{sessionId}/turns", LambdaFunction.POLL),
  CANCEL("POST", "/sessions/{sessionId}/cancel", LambdaFunction.CANCEL),
  DELETE("DELETE", "/sessions/{sessionId}", LambdaFunction.CANCEL),
  READ("POST", "/sessions/{sessionId}/tools/read", LambdaFunction.TOOLS),
  GREP("POST", "/sessions/{sessionId}/tools/grep", LambdaFunction.TOOLS),
  BASH("POST", "/sessions/{sessionId}/tools/bash", LambdaFunction.TOOLS),
  APPROVE("POST", "/sessions/{sessionId}/approvals/{approvalId}", LambdaFunction.TOOLS),
  DIFF("GET", "/sessions/{sessionId}/diff", LambdaFunction.TOOLS),
  PUSH("POST", "/sessions/{sessionId}/push", LambdaFunction.TOOLS);

  /** A route, and the decoded values of its path's parameters. */
  public record Match(Route route, Map<String, String> parameters) {}

  private final String method;
  private final String path;
  private final LambdaFunction function;

  Route(String method, String path, LambdaFunction function) {
    this.method = method;
    this.path = path;
    this.function = function;
  }

  public String method() {
    return method;
  }

  /** The path's template, such as {@code /sessions/{sessionId}/poll}. */
  public String path() {
    return path;
  }

  public LambdaFunction function() {
    return function;
  }

  /** The method and the template, as an HTTP API names a route. */
  public String key() {
    return method + " " + path;
  }

  /** The route that a direct call's {@code action} names. */
  public static Route ofAction(String action) {
    return valueOf(action.toUpperCase(Locale.ROOT));
  }

  /** The route for a path as it was sent: percent-encoded, with no stage and no query. */
  public static Optional<Match> match(String method, String rawPath) {
    return match(method, segments(rawPath));
  }

  public static Optional<Match> match(String method, List<String> segments) {
    for (Route route : values()) {
      Optional<Match> match =
          route.method.equalsIgnoreCase(method) ? route.match(segments) : Optional.empty();
      if (match.isPresent()) {
        return match;
      }
    }
    return Optional.empty();
  }

  private Optional<Match> match(List<String> segments) {
    List<String> template = segments(path);
    if (template.size() != segments.size()) {
      return Optional.empty();
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    for (int i = 0; i < template.size(); i++) {
      String part = template.get(i);
      if (part.startsWith("{")) {
        parameters.put(part.substring(1, part.length() - 1), segments.get(i));
      } else if (!part.equals(segments.get(i))) {
        return Optional.empty();
      }
    }
    return Optional.of(new Match(this, parameters));
  }

  /**
   * A slash at the end is ignored. An empty segment elsewhere is kept, so that {@code
   * /sessions//events}, from an unset variable, is not the status of a session called "events".
   */
  public static List<String> segments(String rawPath) {
    List<String> segments = new ArrayList<>();
    // No route is this long, so the rest of a longer path may stay in one piece.
    for (String segment : rawPath.substring(rawPath.startsWith("/") ? 1 : 0).split("/", 16)) {
      segments.add(decode(segment.replace("+", "%2B")));
    }
    if (segments.get(segments.size() - 1).isEmpty()) {
      segments.remove(segments.size() - 1);
    }
    return segments;
  }

  /** A broken escape stays as it is, to be refused under the name of its field. */
  public static String decode(String encoded) {
    try {
      return URLDecoder.decode(encoded, UTF_8);
    } catch (IllegalArgumentException e) {
      return encoded;
    }
  }
}

package dev.offstage.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.client.Authorizer;
import dev.offstage.internal.client.Channel;
import dev.offstage.internal.client.HttpChannel;
import dev.offstage.internal.client.InProcessChannel;
import dev.offstage.internal.client.Pages;
import dev.offstage.internal.client.RouteCaller;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * Runs agents, in this process or through a deployed stack.
 *
 * <pre>{@code
 * Client client = Client.local();
 * TurnHandle turn = client.run("claude", Path.of("."), "What does this project do?");
 * System.out.println(turn.await().text());
 * }</pre>
 *
 * <p>It makes the ids of what it starts and repeats a call that may succeed later, so no turn runs
 * twice. It holds no state, needs no closing, and may be shared between threads.
 */
public final class Client {
  static final int PAGE_SIZE = 200;
  private static final Set<String> NUMBERS = Set.of("wait", "maxBytes", "limit");

  private final RouteCaller caller;
  private final @Nullable URI url;

  private Client(RouteCaller caller, @Nullable URI url) {
    this.caller = caller;
    this.url = url;
  }

  /**
   * A client in this process, with the same settings and sessions as the command line. Each turn
   * gets its agent's own key from the environment. {@code OFFSTAGE_URL} is ignored.
   */
  public static Client local() {
    Map<String, String> variables = new HashMap<>(System.getenv());
    variables.remove("OFFSTAGE_URL");
    return builder().environment(variables).build();
  }

  /**
   * A client of the stack at {@code OFFSTAGE_URL}, or else a {@link #local} one.
   *
   * @throws OffstageException as {@link Builder#build} does
   */
  public static Client fromEnvironment() {
    return builder().build();
  }

  /** Starts from {@link #fromEnvironment}'s settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Where the stack is; empty for a client in this process. */
  public Optional<URI> url() {
    return Optional.ofNullable(url);
  }

  /**
   * Starts an agent in a folder, in a new session, and returns without waiting for it. On this
   * machine the agent may only read; {@link #start} takes other permissions.
   *
   * @throws OffstageException as {@link #start} does
   */
  public TurnHandle run(String agent, Path folder, String prompt) {
    return start(SessionSpec.of(agent).in(folder), Task.prompt(prompt));
  }

  /**
   * Makes a session and starts its first turn, and returns without waiting for it.
   *
   * @throws OffstageException {@code unsupported} if the agent cannot honour an option, or {@code
   *     conflict} if the session's id is taken by another request
   */
  public TurnHandle start(SessionSpec session, Task task) {
    ObjectNode turn = Checks.notNull("task", task).toJson();
    ObjectNode fields = Checks.notNull("session", session).toJson();
    if (!turn.has("permissions")) {
      return TurnHandle.started(caller, caller.deliver(Route.CREATE, turn.setAll(fields)), task);
    }
    // Beside a provider, permissions would be the whole session's, and not this turn's alone.
    SessionHandle made = create(session);
    try {
      return made.launch(turn.put("turnId", task.idIfFirst()), task);
    } catch (OffstageException e) {
      // Nobody else knows an id that was made here, so nobody else could delete the sandbox.
      if (!e.code().retryable() && !fields.has("sessionId")) {
        made.delete();
      }
      throw e;
    }
  }

  /**
   * Makes a session with no turn yet.
   *
   * @throws OffstageException as {@link #start} does
   */
  public SessionHandle create(SessionSpec session) {
    ObjectNode reply = caller.call(Route.CREATE, Checks.notNull("session", session).toJson());
    return session(reply.path("sessionId").asText());
  }

  /**
   * A handle on a session that any process made. This makes no request.
   *
   * @throws OffstageException {@code invalid_request} if no session could have this id
   */
  public SessionHandle session(String id) {
    return new SessionHandle(caller, id);
  }

  /** Every session, in any order, fetched a page at a time as it is read. It wakes no sandbox. */
  public Stream<SessionSummary> sessions() {
    return Pages.of(caller, Route.LIST, Json.object().put("limit", PAGE_SIZE), "sessions")
        .map(SessionSummary::new);
  }

  /**
   * Like {@link #sessions}, but a local session's JSON also has its {@code cwd} and the fields of
   * its latest turn. That reads each session's files, so it is slower.
   */
  public Stream<SessionSummary> sessionsInDetail() {
    ObjectNode request = Json.object().put("limit", PAGE_SIZE).put("details", true);
    return Pages.of(caller, Route.LIST, request, "sessions").map(SessionSummary::new);
  }

  /**
   * Calls any route with its own JSON, and with the same ids and retries as the other methods.
   *
   * @param path such as {@code /sessions/demo/events?wait=20}
   * @param fields the body; of a GET, more of the query
   * @return the reply, which is empty if it has no content
   * @throws OffstageException the route's error, or {@code not_found} if there is no such route
   */
  public ObjectNode call(String method, String path, ObjectNode fields) {
    String[] parts = Checks.notNull("path", path).split("\\?", 2);
    Route.Match match =
        Route.match(Checks.notNull("method", method), parts[0])
            .orElseThrow(
                () ->
                    new OffstageException(
                        ErrorCode.NOT_FOUND,
                        "There is no route " + Text.quoted(method + " " + parts[0]) + "."));
    ObjectNode request = Json.object().setAll(Checks.notNull("fields", fields));
    match.parameters().forEach((name, value) -> add(request, name, TextNode.valueOf(value)));
    if (parts.length > 1) {
      HttpUrl query = HttpUrl.get("http://localhost/?" + parts[1]);
      for (int i = 0; i < query.querySize(); i++) {
        String name = query.queryParameterName(i);
        add(
            request,
            name,
            queryValue(name, Objects.requireNonNullElse(query.queryParameterValue(i), "")));
      }
    }
    return caller.call(match.route(), request);
  }

  /** A query has only text, so the routes' numbers and flags are known by name. */
  private static JsonNode queryValue(String name, String text) {
    if (name.equals("details") && text.matches("true|false")) {
      return BooleanNode.valueOf(text.equals("true"));
    }
    if (!NUMBERS.contains(name) || !text.matches("-?\\d{1,9}(\\.\\d{1,9})?")) {
      return TextNode.valueOf(text);
    }
    return text.contains(".")
        ? DoubleNode.valueOf(Double.parseDouble(text))
        : IntNode.valueOf(Integer.parseInt(text));
  }

  private static void add(ObjectNode request, String name, JsonNode value) {
    if (request.hasNonNull(name) && !request.get(name).equals(value)) {
      throw Checks.invalid("The path and the fields disagree on " + Text.quoted(name) + ".");
    }
    request.set(name, value);
  }

  /** Collects a client's settings. Null means the default. */
  public static final class Builder {
    private Environment environment = Environment.system();
    private @Nullable URI url;
    private @Nullable String token;
    private @Nullable String region;
    private @Nullable Duration patience;
    private Consumer<OffstageException> onRetry = failure -> {};

    private Builder() {}

    /** Variables to read in place of the process's own, such as {@code OFFSTAGE_HOME}. */
    public Builder environment(Map<String, String> variables) {
      environment = new Environment(Checks.notNull("environment", variables));
      return this;
    }

    /** The stack to call; by default {@code OFFSTAGE_URL}. No key goes to it unless it is named. */
    public Builder url(@Nullable URI stack) {
      url = stack;
      return this;
    }

    /**
     * A bearer token; by default {@code OFFSTAGE_TOKEN}. With none, requests are signed with the
     * AWS SDK's default credentials.
     */
    public Builder token(@Nullable String bearer) {
      token = bearer;
      return this;
    }

    /** The region to sign for; by default the one in the URL, or else {@code AWS_REGION}. */
    public Builder region(@Nullable String name) {
      region = name;
      return this;
    }

    /**
     * How long to retry a call, up to a day. By default 10 minutes for a sandbox that is coming up,
     * and 30 seconds for an outage. Zero turns retries off.
     */
    public Builder patience(@Nullable Duration limit) {
      if (limit != null) {
        Checks.range("patience, in seconds,", limit.toSeconds(), 0, 86_400);
      }
      patience = limit;
      return this;
    }

    /** Is told why a call is being repeated, once for each cause. */
    public Builder onRetry(Consumer<OffstageException> listener) {
      onRetry = Checks.notNull("listener", listener);
      return this;
    }

    /**
     * Makes the client. This makes no request.
     *
     * @throws OffstageException {@code invalid_request} for a URL or token that cannot be used, or
     *     {@code unsupported} if requests must be signed and the AWS SDK is not there
     */
    public Client build() {
      HttpUrl base =
          Optional.ofNullable(url)
              .map(URI::toString)
              .or(() -> environment.get("OFFSTAGE_URL"))
              .map(HttpChannel::baseUrl)
              .orElse(null);
      Channel channel =
          base == null ? new InProcessChannel(environment) : new HttpChannel(base, proofFor(base));
      return new Client(
          new RouteCaller(channel, patience, onRetry), base == null ? null : base.uri());
    }

    private Authorizer proofFor(HttpUrl base) {
      return Optional.ofNullable(token)
          .or(() -> environment.get("OFFSTAGE_TOKEN"))
          .filter(given -> !given.isBlank())
          .map(Authorizer::bearer)
          .orElseGet(() -> Authorizer.aws(base, region, environment));
    }
  }
}

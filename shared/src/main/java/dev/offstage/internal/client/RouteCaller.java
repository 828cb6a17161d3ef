package dev.offstage.internal.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Calls a route until it answers. A start gets its ids first, so that no repeat runs it twice. */
public final class RouteCaller {
  /** A sandbox may take minutes to come out of an archive. An outage is reported sooner. */
  private static final Duration PATIENCE_FOR_SANDBOX = Duration.ofMinutes(10);

  private static final Duration PATIENCE_FOR_OUTAGE = Duration.ofSeconds(30);

  private final Channel channel;
  private final @Nullable Duration patience;
  private final Consumer<OffstageException> onRetry;

  /**
   * A caller over either channel.
   *
   * @param patience how long to retry any one cause, or null for each cause's own default
   * @param onRetry told of each cause once
   */
  public RouteCaller(
      Channel channel, @Nullable Duration patience, Consumer<OffstageException> onRetry) {
    this.channel = channel;
    this.patience = patience;
    this.onRetry = onRetry;
  }

  public ObjectNode call(Route route, ObjectNode fields) {
    return deliver(route, fields).body();
  }

  /** Like {@link #call}, with the status, which tells a new turn from a repeat. */
  public Delivery deliver(Route route, ObjectNode fields) {
    ObjectNode request = withIds(route, fields);
    try {
      return retrying(route, request);
    } catch (OffstageException e) {
      boolean isStart = route == Route.CREATE || route == Route.TURN;
      throw isStart && e.code().retryable() && e.sessionId().isEmpty()
          ? e.withIds(request.path("sessionId").asText(), request.path("turnId").textValue())
          : e;
    }
  }

  /** A first turn has a fixed id, so the session's id is enough to make a create repeatable. */
  private static ObjectNode withIds(Route route, ObjectNode fields) {
    String name = route == Route.CREATE ? "sessionId" : route == Route.TURN ? "turnId" : null;
    return name == null || fields.hasNonNull(name)
        ? fields
        : Json.object().<ObjectNode>setAll(fields).put(name, Ids.random());
  }

  private Delivery retrying(Route route, ObjectNode request) {
    Map<ErrorCode, Backoff> causes = new EnumMap<>(ErrorCode.class);
    while (true) {
      OffstageException failure;
      Duration asked = Duration.ZERO;
      boolean repeatable = true;
      try {
        Delivery delivery = channel.send(route, request);
        if (delivery.succeeded()) {
          return delivery;
        }
        failure = delivery.toException();
        asked = delivery.retryAfter();
        repeatable = !delivery.replyLost() || isHarmlessTwice(route, request);
      } catch (OffstageException e) {
        failure = e;
      }
      if (!repeatable) {
        throw new OffstageException(
            failure.code(),
            failure.detail() + " The call may have been carried out, so it was not repeated.");
      }
      boolean isNews = !causes.containsKey(failure.code());
      if (!failure.code().retryable()
          || !causes.computeIfAbsent(failure.code(), this::backoffFor).pause(asked)) {
        throw failure;
      }
      // After the pause: Ctrl-C also fails the call under way, and that needs no mention.
      if (isNews) {
        onRetry.accept(failure);
      }
    }
  }

  /** A command would run again, and a poll on the shared cursor would skip what was lost. */
  private static boolean isHarmlessTwice(Route route, ObjectNode request) {
    return route != Route.BASH && (route != Route.POLL || request.hasNonNull("cursor"));
  }

  private Backoff backoffFor(ErrorCode cause) {
    Duration usual =
        cause == ErrorCode.SANDBOX_NOT_READY ? PATIENCE_FOR_SANDBOX : PATIENCE_FOR_OUTAGE;
    return new Backoff(
        Duration.ofMillis(250),
        Duration.ofSeconds(4),
        Deadline.after(patience == null ? usual : patience));
  }
}

package dev.offstage.cli.support;

import dev.offstage.client.SessionHandle;
import dev.offstage.client.SessionSummary;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.session.TurnSummary;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets a command that only reads take the beginning of an id. A whole id always wins, and costs no
 * list.
 */
public final class Prefixes {
  private static final int MAX_SHOWN = 5;

  private Prefixes() {}

  public static <T> T inSession(Invocation invocation, String id, Function<SessionHandle, T> read) {
    return reading(
        id,
        whole -> read.apply(invocation.session(whole)),
        ErrorCode.SESSION_NOT_FOUND,
        () -> invocation.client().sessions().map(SessionSummary::sessionId));
  }

  /** Null, for the latest turn, is passed on. */
  public static <T> T inTurn(
      SessionHandle session, @Nullable String id, Function<@Nullable String, T> read) {
    return id == null
        ? read.apply(null)
        : reading(
            id, read, ErrorCode.TURN_NOT_FOUND, () -> session.turns().map(TurnSummary::turnId));
  }

  private static <T> T reading(
      String id, Function<String, T> read, ErrorCode missing, Supplier<Stream<String>> all) {
    try {
      return read.apply(id);
    } catch (OffstageException e) {
      if (e.code() != missing) {
        throw e;
      }
      List<String> matches = all.get().filter(it -> it.startsWith(id)).distinct().sorted().toList();
      if (matches.isEmpty() || matches.contains(id)) {
        throw e;
      }
      if (matches.size() > 1) {
        throw Failure.of(
            matches.size()
                + " ids begin with "
                + id
                + ". Give more of one:"
                + matches.stream().limit(MAX_SHOWN).collect(Collectors.joining("\n  ", "\n  ", ""))
                + (matches.size() > MAX_SHOWN ? "\n  ..." : ""));
      }
      return read.apply(matches.get(0));
    }
  }
}

package dev.offstage.internal.stream;

import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.job.JobExit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a turn ended. {@link OutcomeRules} decides it.
 *
 * @param notice what to say before the final event, if anything
 * @param fate what the turn showed about its conversation
 */
public record Outcome(StopReason stopReason, @Nullable String notice, Event finalEvent, Fate fate) {
  /** Whether the next turn can resume the conversation. */
  enum Fate {
    /** Nothing speaks against it. */
    SOUND,
    /** The model rejected it, and may do so again. */
    REJECTED,
    /** The agent died at once, perhaps for another reason; one more try is worth it. */
    DOUBTED,
    /** The agent cannot load it. */
    LOST
  }

  static Outcome of(TurnContext turn, ParserState state, JobExit exit) {
    return new OutcomeRules(turn, state, exit).decide();
  }

  public RunPhase phase() {
    if (stopReason.equals(StopReason.FINISHED)) {
      return RunPhase.COMPLETED;
    } else if (stopReason.equals(StopReason.CANCELLED)) {
      return RunPhase.CANCELLED;
    }
    return stopReason.equals(StopReason.CRASHED) ? RunPhase.CRASHED : RunPhase.FAILED;
  }

  /** The error as status reports it, or null after a success. */
  public @Nullable String error() {
    if (finalEvent instanceof Event.AgentCrashed crash) {
      return OutcomeRules.join(crash.message(), crash.output());
    }
    return finalEvent instanceof Event.End end ? end.error() : null;
  }

  /** The events that close the turn. */
  List<Event> events(Event.@Nullable Usage usage) {
    Event said = notice == null ? null : new Event.Notice(notice);
    return Stream.of(said, usage, finalEvent).filter(Objects::nonNull).toList();
  }

  /** What the next turn should resume, given the conversation before this turn and in its log. */
  Conversation next(Conversation before, Conversation logged) {
    return switch (fate) {
      case SOUND -> logged;
      case REJECTED ->
          before.isOnItsLastChance()
              ? Conversation.GIVEN_UP
              : new Conversation(logged.id(), logged.totals(), false, before.rejectionsSoFar() + 1);
      case DOUBTED -> new Conversation(before.id(), before.totals(), true, before.rejections());
      case LOST -> Conversation.GIVEN_UP;
    };
  }
}

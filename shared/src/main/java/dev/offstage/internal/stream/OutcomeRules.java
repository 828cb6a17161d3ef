package dev.offstage.internal.stream;

import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.support.ErrorWords;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobExit.Reason;
import dev.offstage.internal.stream.Outcome.Fate;
import dev.offstage.internal.stream.ParserState.Flag;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides how a turn ended, from its stream and its exit together: neither is enough alone. */
final class OutcomeRules {
  private static final Pattern BLAMES_CONVERSATION =
      Pattern.compile("(?i)\\b(session|conversation|thread|rollout|resum)");

  private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*m");

  private static final Map<Integer, String> SIGNALS =
      Map.of(1, "SIGHUP", 2, "SIGINT", 6, "SIGABRT", 9, "SIGKILL", 11, "SIGSEGV", 15, "SIGTERM");

  private static final String GIVEN_UP =
      ", so it is given up. The next turn starts afresh, with the files as they are.";

  private final TurnContext turn;
  private final ParserState state;
  private final JobExit exit;
  private final String output;

  OutcomeRules(TurnContext turn, ParserState state, JobExit exit) {
    this.turn = turn;
    this.state = state;
    this.exit = exit;
    this.output = turn.mask().apply(COLOUR.matcher(exit.output()).replaceAll(""));
  }

  Outcome decide() {
    String error = state.error();
    boolean exited = exit.reason() == Reason.EXIT;
    if (exit.reason() == Reason.CANCEL) {
      return new Outcome(StopReason.CANCELLED, null, new Event.End("cancelled"), Fate.SOUND);
    }
    if (state.is(Flag.STOPPED)) {
      return failed(state.reason(), String.valueOf(error));
    }
    // A closing line or a failed install that only answers our own SIGTERM is no outcome.
    if (state.is(Flag.SETUP_FAILED) && !exit.wroteOn()) {
      Event end = new Event.End(join(String.valueOf(error), output));
      return new Outcome(state.reason(), null, end, Fate.SOUND);
    }
    if (turn.before().id() != null && exited && diedAtOnce()) {
      return failedToResume(error == null ? output : error);
    }
    if (finishedInTime() || (state.is(Flag.CLOSED) && exited && !exit.signalled())) {
      return error == null ? completed(null) : failedAsReported(error);
    }
    if (exit.reason() == Reason.TIMEOUT) {
      return outOfTime(
          StopReason.TIMEOUT,
          "The turn timed out after its limit of " + turn.timeoutSeconds() + " seconds.");
    }
    if (exit.reason() == Reason.STALLED) {
      return outOfTime(
          StopReason.STALLED,
          "The turn stalled: nothing was written for " + turn.idleSeconds() + " seconds.");
    }
    if (exited && !exit.signalled()) {
      if (error != null) {
        return failedAsReported(error);
      }
      StopReason reason = state.is(Flag.NO_WORK) ? ErrorWords.reasonNotToBegin(output) : null;
      if (reason != null) {
        return failed(reason, output);
      }
    }
    return crashed();
  }

  private static Outcome completed(@Nullable String notice) {
    return new Outcome(StopReason.FINISHED, notice, new Event.End(null), Fate.SOUND);
  }

  private Outcome outOfTime(StopReason reason, String cause) {
    if (state.is(Flag.LEFT_RUNNING)) {
      return completed("What the agent left running was ended at the turn's limit.");
    }
    return state.is(Flag.WAITS_FOR_QUOTA)
        ? failed(StopReason.RATE_LIMITED, cause + " It was waiting out the model's rate limit.")
        : failed(reason, cause);
  }

  private Outcome failedAsReported(String error) {
    int status = exit.code() + 256;
    if (state.is(Flag.EXIT_CODE_IS_HTTP_STATUS) && exit.reason() == Reason.EXIT && status >= 400) {
      String fuller = ErrorWords.withStatus(error, status);
      return failed(ErrorWords.reasonIn(fuller), fuller);
    }
    return failed(state.reason(), error);
  }

  private Outcome failed(StopReason reason, String cause) {
    Event end = new Event.End(join(cause.strip(), Remedies.on(reason)));
    if (!isRejection(reason, cause)) {
      return new Outcome(reason, null, end, Fate.SOUND);
    }
    String notice =
        turn.before().isOnItsLastChance()
            ? "The model keeps rejecting this conversation" + GIVEN_UP
            : null;
    return new Outcome(reason, notice, end, Fate.REJECTED);
  }

  /** A bad key, a quota or an outage would fail a new conversation too, so none of them counts. */
  private boolean isRejection(StopReason reason, String cause) {
    return reason.equals(StopReason.CONTEXT_FULL)
        || reason.equals(StopReason.REFUSED)
        || (reason.equals(StopReason.ERROR)
            && state.is(Flag.NO_WORK)
            && !ErrorWords.isOutage(cause));
  }

  /**
   * What an agent that only lingered writes as we end it takes nothing from its closing line. If it
   * wrote on, the exit's code is one more than the log's length before that.
   */
  private boolean finishedInTime() {
    return state.isFinished() && (!exit.wroteOn() || state.closedAt < exit.code() - 1L);
  }

  private boolean diedAtOnce() {
    // From 126 up, the program could not be run or was killed, and never saw the id.
    return state.is(Flag.LAUNCHED)
        && !state.is(Flag.RESPONDED)
        && exit.code() < 126
        && !exit.diskFull();
  }

  /** A conversation is given up only with cause, since its memory goes with it. */
  private Outcome failedToResume(String words) {
    StopReason reason = ErrorWords.reasonNotToBegin(words);
    if (reason != null) {
      return failed(reason, words);
    }
    Conversation before = turn.before();
    boolean rejected =
        before.doubted()
            || exit.code() == 0
            || words.contains(String.valueOf(before.id()))
            || BLAMES_CONVERSATION.matcher(words).find();
    String message =
        "The agent failed to resume its conversation (exit code "
            + exit.code()
            + "). The next turn "
            + (rejected ? "starts afresh." : "tries once more.");
    Event end = new Event.End(join(message, words));
    return rejected
        ? new Outcome(
            StopReason.ERROR, "The agent cannot load this conversation" + GIVEN_UP, end, Fate.LOST)
        : new Outcome(StopReason.ERROR, null, end, Fate.DOUBTED);
  }

  private Outcome crashed() {
    String cause =
        switch (exit.reason()) {
          case STOPPED -> "The sandbox stopped while the turn was running.";
          case LOST ->
              "The turn's process vanished without an exit code: it was killed, or the sandbox stopped.";
          case EXIT ->
              "The agent exited with code " + exit.code() + signal() + " before it finished.";
          default -> "The agent was ended before it finished.";
        };
    String advice = exit.diskFull() ? "The sandbox's disk is full." : Remedies.AFTER_A_CRASH;
    Event crash = new Event.AgentCrashed(cause + " " + advice, output);
    return new Outcome(StopReason.CRASHED, null, crash, Fate.SOUND);
  }

  private String signal() {
    String name = SIGNALS.get(exit.code() - 128);
    return name == null ? "" : " (signal " + (exit.code() - 128) + ", " + name + ")";
  }

  static String join(String sentence, String more) {
    return more.isBlank() ? sentence : sentence + "\n" + more.strip();
  }
}

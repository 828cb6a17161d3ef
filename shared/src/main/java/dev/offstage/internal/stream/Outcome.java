package dev.offstage.internal.stream;

import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.job.JobExit.Reason;
import dev.offstage.internal.stream.ParserState.Flag;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a turn ended, decided from its stream and its exit together: neither is enough alone.
 *
 * @param resume what the turn showed about the conversation that it was to resume
 */
public record Outcome(RunPhase phase, Event finalEvent, Resume resume) {
  /** The fate of an attempt to resume. */
  enum Resume {
    /** It worked, or was never tried. */
    SOUND,
    /** The agent died at once, perhaps for another reason; one more try is worth it. */
    DOUBTED,
    REJECTED
  }

  private static final Pattern BLAMES_CONVERSATION =
      Pattern.compile("(?i)\\b(session|conversation|thread|rollout|resum)");

  private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*m");

  private static final Map<Integer, String> SIGNALS =
      Map.of(1, "SIGHUP", 2, "SIGINT", 6, "SIGABRT", 9, "SIGKILL", 11, "SIGSEGV", 15, "SIGTERM");

  /** The error as status reports it, or null after a success. */
  public @Nullable String error() {
    if (finalEvent instanceof Event.AgentCrashed crash) {
      return join(crash.message(), crash.output());
    }
    return finalEvent instanceof Event.End end ? end.error() : null;
  }

  static Outcome of(TurnContext turn, ParserState state, JobExit exit) {
    String error = state.error();
    String output = COLOUR.matcher(exit.output()).replaceAll("");
    boolean exited = exit.reason() == Reason.EXIT;
    if (exit.reason() == Reason.CANCEL) {
      return new Outcome(RunPhase.CANCELLED, new Event.End("cancelled"), Resume.SOUND);
    }
    // A closing line or a failed install that only answers our own SIGTERM is no outcome.
    if (state.is(Flag.SETUP_FAILED) && !exit.wroteOn()) {
      return failed(join(String.valueOf(error), output));
    }
    if (turn.before().id() != null && exited && diedAtOnce(state, exit)) {
      return failedToResume(turn.before(), error == null ? output : error, exit);
    }
    if ((state.isFinished() && !exit.wroteOn())
        || (state.is(Flag.CLOSED) && exited && !exit.signalled())) {
      return error == null
          ? new Outcome(RunPhase.COMPLETED, new Event.End(null), Resume.SOUND)
          : failed(error);
    }
    if (exit.reason() == Reason.TIMEOUT) {
      return failed("The turn timed out after its limit of " + turn.timeoutSeconds() + " seconds.");
    }
    if (error != null && exited && !exit.signalled()) {
      return failed(error);
    }
    String cause = causeOf(exit) + (exit.diskFull() ? " The sandbox's disk is full." : "");
    return new Outcome(RunPhase.CRASHED, new Event.AgentCrashed(cause, output), Resume.SOUND);
  }

  private static boolean diedAtOnce(ParserState state, JobExit exit) {
    // From 126 up, the program could not be run or was killed, and never saw the id.
    return state.is(Flag.LAUNCHED)
        && !state.is(Flag.RESPONDED)
        && exit.code() < 126
        && !exit.diskFull();
  }

  /** A conversation is given up only with cause, since its memory goes with it. */
  private static Outcome failedToResume(Conversation before, String words, JobExit exit) {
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
    return new Outcome(
        RunPhase.FAILED,
        new Event.End(join(message, words)),
        rejected ? Resume.REJECTED : Resume.DOUBTED);
  }

  private static String causeOf(JobExit exit) {
    return switch (exit.reason()) {
      case STOPPED -> "The sandbox stopped while the turn was running.";
      case LOST ->
          "The turn's process vanished without an exit code: it was killed, or the sandbox stopped.";
      case EXIT ->
          "The agent exited with code " + exit.code() + signalOf(exit) + " before it finished.";
      default -> "The agent was ended before it finished.";
    };
  }

  private static String signalOf(JobExit exit) {
    String name = SIGNALS.get(exit.code() - 128);
    return name == null ? "" : " (signal " + (exit.code() - 128) + ", " + name + ")";
  }

  private static Outcome failed(String error) {
    return new Outcome(RunPhase.FAILED, new Event.End(error), Resume.SOUND);
  }

  private static String join(String sentence, String output) {
    return output.isBlank() ? sentence : sentence + "\n" + output.strip();
  }
}

package dev.offstage.internal.agent;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * What an agent's parser writes to. The transcript keeps the promises that hold for every agent: it
 * splits long text, cuts large tool values, normalises tool names, pairs tool events, and decides
 * the one final event once the process has gone.
 *
 * <p>The next line may be read by another process, so a parser keeps nothing but what it gives to
 * {@link #remember}.
 */
public interface Transcript {
  /** The agent's own conversation id. It is reported once, and the latest is resumed next turn. */
  void conversation(String id);

  /** The main agent's words. Like reasoning and a tool call, they imply {@link #reopen}. */
  void token(String text);

  /** The next token begins a new message. A tool call implies this. */
  void endMessage();

  void reasoning(String text);

  /** A second start of a call that is still open is ignored. An empty id gets one made for it. */
  void toolStart(String id, String name, JsonNode input, @Nullable String parentId);

  void toolDelta(String id, String text);

  /** If the call's start was never seen, one is made up to go before this. */
  void toolEnd(String id, String output, boolean isError, @Nullable String parentId);

  void approvalRequest(String id, String name, JsonNode input);

  void approvalResult(String id, boolean allow, @Nullable String reason);

  void notice(String message);

  /**
   * A notice that a model request will be tried again. A turn that runs out of time while it waits
   * for a quota ends as {@code rate_limited}.
   */
  void retrying(String message, boolean forQuota);

  /** The final answer as a value, from a CLI that has its own structured output. */
  void answer(JsonNode value);

  /** Whether the agent has said anything or called a tool in this turn. Thinking is neither. */
  boolean hasWorked();

  /** Adds to this turn's usage. */
  void addUsage(Usage usage);

  /** Replaces this turn's usage. */
  void setUsage(Usage usage);

  /** This turn's usage so far. */
  Usage usage();

  /** For a CLI that counts per conversation: notes its totals, and returns this turn's share. */
  Usage shareOf(Usage conversationTotals);

  /** A closing line that reports success. It outranks the exit code. */
  void succeed();

  /**
   * A closing line that reports an error. Give only the cause: what to do is added for you. With no
   * reason, the words decide it.
   */
  void fail(@Nullable StopReason reason, String error);

  default void fail(String error) {
    fail(null, error);
  }

  /** An error that counts only if the process exits with no more output or closing line. */
  void warn(@Nullable StopReason reason, String error);

  default void warn(String error) {
    warn(null, error);
  }

  /** A closing line with no verdict: a warning that still stands fails the turn. */
  void close();

  /** Reports output that a CLI prints after an error, without taking it for more work. */
  void late(Runnable report);

  /** The CLI is going to exit with the HTTP status of its error, modulo 256. */
  void exitCodeIsHttpStatus();

  /** The error last given to {@link #warn} or {@link #fail}, unless work has gone on since. */
  @Nullable String error();

  /** Work goes on, so an earlier closing line or warning was not the end. */
  void reopen();

  /**
   * Whether background work is outstanding. If so, a quiet CLI is not ended after its closing line.
   */
  void backgroundWork(boolean outstanding);

  /** The agent has succeeded, and that stands even if its background work outlasts the turn. */
  void leftRunning();

  /** How much of the current reply has gone out. It is for {@link Streamed} alone. */
  TextSoFar soFar(Streamed kind);

  void setSoFar(Streamed kind, TextSoFar given);

  /**
   * Keeps a short note for later lines; null forgets it. Notes travel in the cursor, so the oldest
   * go once all of them pass 260 bytes.
   */
  void remember(String key, @Nullable String value);

  @Nullable String recall(String key);
}

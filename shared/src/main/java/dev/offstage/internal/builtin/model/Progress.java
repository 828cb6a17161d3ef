package dev.offstage.internal.builtin.model;

import dev.offstage.event.Event.Usage;
import org.jspecify.annotations.Nullable;

/** What happens while a model answers. */
public sealed interface Progress {
  record Words(String text) implements Progress {}

  record Thoughts(String text) implements Progress {}

  /** The attempt failed, and the reply will begin again. */
  record Retry(String notice, boolean forQuota) implements Progress {}

  /**
   * The reply is over.
   *
   * @param stoppedShort why, if the model had not come to its own end
   */
  record Finished(
      ModelMessage.Reply reply, @Nullable Usage usage, @Nullable TurnFailure stoppedShort)
      implements Progress {}

  record Failed(TurnFailure failure) implements Progress {}
}

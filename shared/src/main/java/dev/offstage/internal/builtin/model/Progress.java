package dev.offstage.internal.builtin.model;

/** What happens while a model answers. */
public sealed interface Progress {
  record Words(String text) implements Progress {}

  record Thoughts(String text) implements Progress {}

  /** The attempt failed, and the reply will begin again. */
  record Retry(String notice) implements Progress {}

  record Finished(ModelMessage.Reply reply) implements Progress {}

  record Failed(String error) implements Progress {}
}

package dev.offstage.internal.builtin.model;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One message of a conversation, in no API's shape. */
public sealed interface ModelMessage {
  record User(String text, List<Image> images) implements ModelMessage {
    public User(String text) {
      this(text, List.of());
    }
  }

  /** A picture that goes with a user's message. */
  record Image(String mediaType, String base64) {
    String url() {
      return "data:" + mediaType + ";base64," + base64;
    }
  }

  /**
   * What the model said.
   *
   * @param boundTo the {@link Prompt#fingerprint} of what it answered
   */
  record Reply(List<ReplyPart> parts, String boundTo) implements ModelMessage {
    public static Reply of(String text) {
      return new Reply(List.of(new ReplyPart.Prose(text, "")), "");
    }

    public String text() {
      return only(ReplyPart.Prose.class).map(ReplyPart.Prose::text).collect(Collectors.joining());
    }

    public List<ToolCall> calls() {
      return only(ToolCall.class).toList();
    }

    /** Whether it has neither words nor calls. No API takes such a reply back. */
    public boolean isEmpty() {
      return text().isBlank() && calls().isEmpty();
    }

    public Reply without(Class<? extends ReplyPart> kind) {
      return new Reply(parts.stream().filter(part -> !kind.isInstance(part)).toList(), boundTo);
    }

    private <T> Stream<T> only(Class<T> kind) {
      return parts.stream().filter(kind::isInstance).map(kind::cast);
    }
  }

  record Result(ToolCall call, String text, boolean isError) implements ModelMessage {}
}

package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.ReplyPart;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.Map;

/** An earlier turn, as the model is told it. */
final class Recollection {
  /** {@code earlier.sh} writes the same words. */
  private static final String LEFT_OUT = "[This output is left out, to save room.]";

  private static final String CUT = " [The rest is left out, to save room.]";

  /**
   * The most characters that are kept of a tool's input or output, and of a prompt or an answer.
   */
  enum Detail {
    FULL(Integer.MAX_VALUE, Integer.MAX_VALUE),
    SHORT(1000, Integer.MAX_VALUE),
    OUTLINE(100, 2000);

    private final int ofTools;
    private final int ofWords;

    Detail(int ofTools, int ofWords) {
      this.ofTools = ofTools;
      this.ofWords = ofWords;
    }
  }

  private final List<ModelMessage> original;
  private final List<ModelMessage> told;
  private final long size;
  private final boolean outline;

  Recollection(List<ModelMessage> original, Detail detail) {
    this.original = original;
    this.outline = detail == Detail.OUTLINE;
    this.told =
        detail == Detail.FULL ? original : original.stream().map(m -> shorten(m, detail)).toList();
    this.size = told.stream().mapToLong(Recollection::sizeOf).sum();
  }

  Recollection in(Detail detail) {
    return new Recollection(original, detail);
  }

  List<ModelMessage> told() {
    return told;
  }

  /** In characters. */
  long size() {
    return size;
  }

  boolean isOutline() {
    return outline;
  }

  boolean isWhole() {
    return told.equals(original);
  }

  private static ModelMessage shorten(ModelMessage message, Detail detail) {
    if (message instanceof ModelMessage.User user) {
      return new ModelMessage.User(cut(user.text(), detail.ofWords));
    }
    if (message instanceof ModelMessage.Result result) {
      return result.text().length() > detail.ofTools
          ? new ModelMessage.Result(result.call(), LEFT_OUT, result.isError())
          : result;
    }
    ModelMessage.Reply reply = ((ModelMessage.Reply) message).without(ReplyPart.Signed.class);
    return new ModelMessage.Reply(
        reply.parts().stream().map(part -> shorten(part, detail)).toList(), reply.boundTo());
  }

  private static ReplyPart shorten(ReplyPart part, Detail detail) {
    if (part instanceof ReplyPart.Prose prose) {
      return new ReplyPart.Prose(cut(prose.text(), detail.ofWords), prose.phase());
    }
    if (part instanceof ToolCall call && call.input().isObject()) {
      ObjectNode input = Json.object();
      for (Map.Entry<String, JsonNode> field : call.input().properties()) {
        JsonNode value = field.getValue();
        input.set(
            field.getKey(),
            value.isTextual() ? input.textNode(cut(value.asText(), detail.ofTools)) : value);
      }
      return new ToolCall(call.id(), call.modelId(), call.name(), input);
    }
    return part;
  }

  private static String cut(String text, int most) {
    return text.length() <= most ? text : Text.cut(text, most) + CUT;
  }

  private static long sizeOf(ModelMessage message) {
    if (message instanceof ModelMessage.User user) {
      return user.text().length();
    }
    if (message instanceof ModelMessage.Result result) {
      return result.text().length();
    }
    ModelMessage.Reply reply = (ModelMessage.Reply) message;
    long size = reply.text().length();
    for (ReplyPart part : reply.parts()) {
      if (part instanceof ToolCall call) {
        size += Json.bytes(call.input()).length;
      } else if (part instanceof ReplyPart.Signed signed) {
        size += Json.bytes(signed.block()).length;
      }
    }
    return size;
  }
}

package dev.offstage.internal.builtin.model;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.session.Effort;
import dev.offstage.tool.Tool;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one request tells the model.
 *
 * <p>Anthropic binds a thinking block to all that came before it, and refuses the request if any of
 * that has changed. So each reply keeps the fingerprint of what it answered, and its thinking goes
 * back only behind the very same.
 */
public final class Prompt {
  private final String system;
  private final List<Tool> tools;
  private final @Nullable Effort effort;
  private final List<ModelMessage> messages = new ArrayList<>();
  private final String fingerprint;

  public Prompt(
      String system, List<ModelMessage> conversation, List<Tool> tools, @Nullable Effort effort) {
    this.system = system;
    this.tools = tools;
    this.effort = effort;
    ArrayNode setting = Json.array().add(system);
    tools.forEach(tool -> setting.add(tool.name()).add(tool.description()).add(tool.inputSchema()));
    String soFar = Text.fingerprint(Json.text(setting));
    for (ModelMessage message : conversation) {
      if (message instanceof ModelMessage.Reply reply && reply.isEmpty()) {
        continue;
      }
      ModelMessage sent =
          message instanceof ModelMessage.Reply reply && !reply.boundTo().equals(soFar)
              ? reply.without(ReplyPart.Signed.class)
              : message;
      messages.add(sent);
      soFar = Text.fingerprint(soFar + Json.text(contentOf(sent)));
    }
    this.fingerprint = soFar;
  }

  String system() {
    return system;
  }

  List<Tool> tools() {
    return tools;
  }

  @Nullable Effort effort() {
    return effort;
  }

  List<ModelMessage> messages() {
    return messages;
  }

  /** Of the system prompt, the tools and the messages as they are sent. */
  String fingerprint() {
    return fingerprint;
  }

  private static ArrayNode contentOf(ModelMessage message) {
    ArrayNode content = Json.array();
    if (message instanceof ModelMessage.User user) {
      content.add("user").add(user.text());
      user.images().forEach(image -> content.add(image.base64()));
    } else if (message instanceof ModelMessage.Result result) {
      content.add("result").add(result.call().modelId()).add(result.text()).add(result.isError());
    } else if (message instanceof ModelMessage.Reply reply) {
      for (ReplyPart part : reply.parts()) {
        if (part instanceof ReplyPart.Prose prose) {
          content.add(prose.text());
        } else if (part instanceof ReplyPart.Signed signed) {
          content.add(signed.block());
        } else if (part instanceof ToolCall call) {
          content.add(call.modelId()).add(call.name()).add(call.input());
        }
      }
    }
    return content;
  }
}

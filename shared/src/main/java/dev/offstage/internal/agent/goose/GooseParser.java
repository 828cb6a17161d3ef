package dev.offstage.internal.agent.goose;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.LineFields;
import dev.offstage.internal.agent.support.Notes;
import java.util.regex.Pattern;

/**
 * What the lines of {@code goose run --output-format stream-json} mean.
 *
 * <p>Goose reports most failures as an assistant's text, then {@code complete} and exit 0. So the
 * turn has failed if the last word was Goose's own, not the model's.
 */
final class GooseParser {
  /** The note that holds the id of the model's current reply. */
  private static final String REPLY = "m";

  /** The note that is there once a line has named an inference. */
  private static final String NAMES_INFERENCE = "i";

  private static final Pattern OWN_ID = Pattern.compile("msg_\\p{XDigit}{8}-[-\\p{XDigit}]{27}");

  private static final Pattern OWN_WORDS =
      Pattern.compile(
          "\\s*(Ran into this error|Network error:|The model returned an empty response"
              + "|I've reached the maximum number of actions)");

  private GooseParser() {}

  static void read(JsonNode line, Transcript out) {
    switch (text(line, "type")) {
      case "message" -> message(line.path("message"), out);
      case "error" -> fail(LineFields.message(line.path("error")), out);
      case "complete" -> {
        usage(line, out);
        String error = out.error();
        if (error == null) {
          out.succeed();
        } else {
          fail(error, out);
        }
      }
      default -> {}
    }
  }

  private static void message(JsonNode message, Transcript out) {
    boolean spoken =
        text(message, "role").equals("assistant")
            && message.path("metadata").path("userVisible").asBoolean(true);
    for (JsonNode block : LineFields.blocks(message.path("content"))) {
      switch (text(block, "type")) {
        case "text" -> {
          if (spoken) {
            words(message, text(block, "text"), out);
          }
        }
        case "thinking" -> out.reasoning(spoken ? text(block, "thinking") : "");
        case "toolRequest" -> {
          JsonNode call = block.path("toolCall").path("value");
          JsonNode input = LineFields.withPath(call.path("arguments"));
          out.toolStart(text(block, "id"), text(call, "name"), input, null);
        }
        case "toolResponse" -> toolResponse(text(block, "id"), block.path("toolResult"), out);
        case "error" -> out.warn(LineFields.message(block));
        case "systemNotification" -> {
          if (text(block, "notificationType").matches("inlineMessage|creditsExhausted")) {
            remark(text(block, "msg"), out);
          }
        }
        default -> {}
      }
    }
  }

  private static void words(JsonNode message, String words, Transcript out) {
    String id = text(message, "id");
    boolean continues = Notes.tag(id).equals(out.recall(REPLY)) && !id.isEmpty();
    // Only the model's lines name an inference. The id and the wording guard against a version
    // that names it on none.
    boolean goosesOwn =
        !message.path("metadata").has("inference")
            && !continues
            && (out.recall(NAMES_INFERENCE) != null
                || OWN_ID.matcher(id).matches()
                || OWN_WORDS.matcher(words).lookingAt());
    if (goosesOwn) {
      remark(words, out);
      return;
    }
    if (message.path("metadata").has("inference")) {
      out.remember(NAMES_INFERENCE, "");
    }
    if (!continues && !id.isEmpty()) {
      out.endMessage();
      out.remember(REPLY, Notes.tag(id));
    }
    out.token(words);
  }

  private static void remark(String words, Transcript out) {
    if (!words.isBlank()) {
      out.notice(words);
      out.warn(words);
    }
  }

  private static void toolResponse(String id, JsonNode result, Transcript out) {
    JsonNode value = result.path("value");
    if (text(result, "status").equals("error")) {
      out.toolEnd(id, LineFields.message(result.path("error")), true, null);
    } else {
      out.toolEnd(id, LineFields.output(value), value.path("isError").asBoolean(), null);
    }
  }

  /**
   * Goose got as far as the model, so it accepted the conversation, though it has named none. Only
   * a success tells the transcript that; without it a bad key would look like a failed resume.
   */
  private static void fail(String error, Transcript out) {
    out.succeed();
    out.fail(error);
  }

  private static void usage(JsonNode line, Transcript out) {
    if (line.hasNonNull("input_tokens") || line.hasNonNull("output_tokens")) {
      Usage totals =
          new Usage(
              count(line, "input_tokens"),
              count(line, "output_tokens"),
              count(line, "cache_read_input_tokens"),
              LineFields.price(line, "cost_usd"));
      out.setUsage(out.shareOf(totals));
    }
  }
}

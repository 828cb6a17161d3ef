package dev.offstage.internal.agent.goose;

import static dev.offstage.internal.agent.support.LineFields.count;
import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.Event.Usage;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.support.ErrorWords;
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

  /** The note that is there once the model has thought. Goose takes that alone for a reply. */
  private static final String THOUGHT = "t";

  private static final Pattern OWN_ID = Pattern.compile("msg_\\p{XDigit}{8}-[-\\p{XDigit}]{27}");

  private static final Pattern OWN_WORDS =
      Pattern.compile(
          "\\s*(Ran into this error|Network error:|The model returned an empty response"
              + "|I've reached the maximum number of actions)");

  private GooseParser() {}

  static void read(JsonNode line, Transcript out) {
    switch (text(line, "type")) {
      case "message" -> message(line.path("message"), out);
      case "error" -> {
        out.warn(LineFields.message(line.path("error")));
        out.close();
      }
      case "complete" -> {
        usage(line, out);
        if (out.error() == null && out.recall(THOUGHT) != null && !out.hasWorked()) {
          out.warn(StopReason.ERROR, ErrorWords.NO_REPLY);
        }
        out.close();
      }
      default -> {}
    }
  }

  private static void message(JsonNode message, Transcript out) {
    boolean spoken =
        text(message, "role").equals("assistant")
            && message.path("metadata").path("userVisible").asBoolean(true);
    if (message.path("metadata").has("inference")) {
      out.remember(NAMES_INFERENCE, "");
    }
    for (JsonNode block : LineFields.blocks(message.path("content"))) {
      switch (text(block, "type")) {
        case "text" -> {
          if (spoken) {
            words(message, text(block, "text"), out);
          }
        }
        case "thinking" -> {
          out.reasoning(spoken ? text(block, "thinking") : "");
          out.remember(THOUGHT, "");
        }
        case "toolRequest" -> {
          JsonNode call = block.path("toolCall").path("value");
          JsonNode input = LineFields.withPath(call.path("arguments"));
          out.toolStart(text(block, "id"), text(call, "name"), input, null);
        }
        case "toolResponse" -> toolResponse(text(block, "id"), block.path("toolResult"), out);
        case "error" -> out.warn(LineFields.message(block));
        case "systemNotification" -> {
          switch (text(block, "notificationType")) {
            case "inlineMessage" -> remark(text(block, "msg"), out);
            case "creditsExhausted" -> {
              out.notice(text(block, "msg"));
              out.warn(StopReason.RATE_LIMITED, text(block, "msg"));
            }
            default -> {}
          }
        }
        default -> {}
      }
    }
    if (message.path("metadata").path("outputTokenLimitReached").booleanValue()) {
      out.warn(StopReason.OUTPUT_LIMIT, ErrorWords.CUT_AT_CAP);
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
    if (!continues && !id.isEmpty()) {
      out.endMessage();
      out.remember(REPLY, Notes.tag(id));
    }
    out.token(words);
  }

  private static void remark(String words, Transcript out) {
    if (!words.isBlank()) {
      out.notice(words);
      boolean outOfSteps = words.contains("maximum number of actions");
      out.warn(outOfSteps ? StopReason.STEP_LIMIT : ErrorWords.reasonIn(words), words);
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

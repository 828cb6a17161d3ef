package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.builtin.BuiltinAgent;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.policy.Decision;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a turn stands, as a function of its request and its log. A worker applies each line that it
 * writes, and its successor applies the same lines to get to the same place.
 */
final class TurnState {
  private final List<ModelMessage> messages = new ArrayList<>();
  private final List<String> instructions = new ArrayList<>();
  private final Deque<ToolCall> unanswered = new ArrayDeque<>();
  private int steps;

  /** What has gone out of the reply that is not finished. */
  final StringBuilder words = new StringBuilder();

  final StringBuilder thoughts = new StringBuilder();

  // These three are about the next call.
  int outputShown;
  boolean asked;
  @Nullable Decision answer;

  /**
   * Throws {@code session_corrupt} if the request is damaged. Lines that are not ours are skipped.
   */
  static TurnState of(List<String> requestAndLog) {
    JsonNode request = parse(requestAndLog.isEmpty() ? "" : requestAndLog.get(0));
    if (request.path("version").asInt() != BuiltinAgent.FORMAT_VERSION
        || !request.path("prompt").isTextual()) {
      throw Corruption.in("saved prompt");
    }
    TurnState state = new TurnState();
    for (JsonNode earlier : request.path("history")) {
      String text = text(earlier, "text");
      switch (text(earlier, "role")) {
        case "system" -> state.instructions.add(text);
        case "assistant" -> state.messages.add(ModelMessage.Reply.of(text));
        default -> state.messages.add(new ModelMessage.User(text));
      }
    }
    state.messages.add(new ModelMessage.User(text(request, "prompt")));
    requestAndLog.stream().skip(1).forEach(line -> state.apply(parse(line)));
    return state;
  }

  void apply(JsonNode line) {
    switch (text(line, "type")) {
      case "words" -> extend(words, line);
      case "thoughts" -> extend(thoughts, line);
      case "reply" -> addReply(LogLines.replyIn(line));
      default -> {
        ToolCall call = unanswered.peek();
        if (call != null && call.id().equals(text(line, "id"))) {
          applyToNextCall(line);
        }
      }
    }
  }

  private void applyToNextCall(JsonNode line) {
    switch (text(line, "type")) {
      case "output" -> outputShown += text(line, "text").length();
      case "approval_request" -> asked = true;
      case "approval_result" ->
          answer = new Decision(line.path("allow").asBoolean(), line.path("reason").textValue());
      case "result" -> answerNext(text(line, "text"), line.path("isError").asBoolean());
      default -> {}
    }
  }

  private void addReply(ModelMessage.Reply reply) {
    closeCalls();
    messages.add(reply);
    unanswered.addAll(reply.calls());
    steps++;
    words.setLength(0);
    thoughts.setLength(0);
  }

  private void answerNext(String text, boolean isError) {
    messages.add(new ModelMessage.Result(unanswered.remove(), text, isError));
    outputShown = 0;
    asked = false;
    answer = null;
  }

  /** The APIs refuse a conversation in which a call has no result. */
  void closeCalls() {
    while (!unanswered.isEmpty()) {
      answerNext("The turn ended before this call finished. It may not have run.", true);
    }
  }

  @Nullable ToolCall nextCall() {
    return unanswered.peek();
  }

  /** Whether the model has replied without calling a tool. */
  boolean isFinished() {
    return unanswered.isEmpty() && messages.get(messages.size() - 1) instanceof ModelMessage.Reply;
  }

  int steps() {
    return steps;
  }

  List<ModelMessage> messages() {
    return messages;
  }

  /** The history's system messages. */
  List<String> instructions() {
    return instructions;
  }

  private static void extend(StringBuilder shown, JsonNode line) {
    if (line.path("anew").asBoolean()) {
      shown.setLength(0);
    }
    shown.append(text(line, "text"));
  }

  private static JsonNode parse(String line) {
    try {
      return Json.parse(line);
    } catch (IOException e) {
      return Json.object();
    }
  }
}

package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.agent.support.LineFields.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.StopReason;
import dev.offstage.internal.builtin.Brief;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.policy.Decision;
import dev.offstage.internal.util.Json;
import dev.offstage.session.Message;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where a turn stands, as a function of its brief and its log. A worker applies each line that it
 * writes, and its successor applies the same lines to get to the same place.
 */
final class TurnState {
  private final Brief brief;
  private final List<ModelMessage> messages = new ArrayList<>();
  private final List<String> instructions = new ArrayList<>();
  private final Deque<ToolCall> unanswered = new ArrayDeque<>();
  private int steps;
  private int callsMade;
  private long tokens;
  private long cachedTokens;
  private boolean uncounted;
  private boolean rejected;
  private boolean abridged;

  /** What has gone out of the reply that is not finished. */
  final StringBuilder words = new StringBuilder();

  final StringBuilder thoughts = new StringBuilder();

  // These three are about the next call.
  int outputShown;
  boolean asked;
  @Nullable Decision answer;

  private TurnState(Brief brief, List<ModelMessage.Image> images) {
    this.brief = brief;
    for (Message earlier : brief.history()) {
      switch (earlier.role()) {
        case "system" -> instructions.add(earlier.content());
        case "assistant" -> messages.add(ModelMessage.Reply.of(earlier.content()));
        default -> messages.add(new ModelMessage.User(earlier.content()));
      }
    }
    messages.add(new ModelMessage.User(brief.prompt(), images));
  }

  /** A turn without its images. */
  static TurnState of(List<String> briefAndLog) {
    return of(briefAndLog, count -> List.of());
  }

  /**
   * Throws {@code session_corrupt} if the brief is damaged. Lines that are not ours are skipped.
   *
   * @param images fetches as many as the brief has
   */
  static TurnState of(List<String> briefAndLog, IntFunction<List<ModelMessage.Image>> images) {
    Brief brief = Brief.fromJson(parse(briefAndLog.isEmpty() ? "" : briefAndLog.get(0)));
    TurnState state = new TurnState(brief, images.apply(brief.images()));
    briefAndLog.stream().skip(1).forEach(line -> state.apply(parse(line)));
    return state;
  }

  void apply(JsonNode line) {
    abridged |= line.has("abridged");
    switch (text(line, "type")) {
      case "words" -> extend(words, line);
      case "thoughts" -> extend(thoughts, line);
      case "reply" -> addReply(LogLines.replyIn(line), line.path("usage"));
      case "error" -> noteError(line);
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

  /** A line from before errors had reasons tells by its words. */
  private void noteError(JsonNode line) {
    rejected =
        line.path("rejected")
            .asBoolean(text(line, "text").startsWith("The model request failed: HTTP 400"));
    boolean refused = text(line, "reason").equals(StopReason.REFUSED.wireName());
    // A refusal that is sent back begets another.
    if (refused && steps > 0 && isFinished()) {
      messages.remove(messages.size() - 1);
      steps--;
    }
  }

  private void addReply(ModelMessage.Reply reply, JsonNode usage) {
    closeCalls();
    messages.add(reply);
    unanswered.addAll(reply.calls());
    steps++;
    tokens += usage.path("inputTokens").asLong() + usage.path("outputTokens").asLong();
    cachedTokens += usage.path("cachedTokens").asLong();
    uncounted |= !usage.isObject();
    words.setLength(0);
    thoughts.setLength(0);
  }

  private void answerNext(String text, boolean isError) {
    messages.add(new ModelMessage.Result(unanswered.remove(), text, isError));
    callsMade++;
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

  Brief brief() {
    return brief;
  }

  int callsMade() {
    return callsMade;
  }

  /** Input and output together; null once a reply has come without its counts. */
  @Nullable Long tokens() {
    return uncounted ? null : Long.valueOf(tokens);
  }

  long cachedTokens() {
    return cachedTokens;
  }

  /** Whether the turn ended because the model turned down the conversation. */
  boolean wasRejected() {
    return rejected;
  }

  /** Whether {@code earlier.sh} left something out of it. */
  boolean isAbridged() {
    return abridged;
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

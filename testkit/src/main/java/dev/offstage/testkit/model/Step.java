package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.listed;
import static dev.offstage.testkit.model.Trees.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;

/**
 * The answer to one model request, such as {@code say("Looking.").andShell("ls")}. In a script file
 * it is an object with the same words:
 *
 * <pre>
 * {"think": "hm", "say": ["Hel", "lo"], "delay": 0.2}
 * {"shell": ["ls", "pwd"], "tool": {"name": "Read", "args": {"file_path": "a"}}}
 * {"think": "hm", "stop": "output_limit", "usage": [990000, 20]}
 * {"say": ["Hel", "lo"], "breakAfter": 1, "breakBy": "drop"}
 * {"error": 429, "message": "Slow down", "headers": {"Retry-After": "7200"}, "times": "always"}
 * </pre>
 */
public final class Step {
  private static final Step EMPTY = new Step(object());

  private final ObjectNode fields;

  Step(ObjectNode fields) {
    this.fields = fields;
  }

  /** Text, streamed in these chunks. */
  public static Step say(String... chunks) {
    return EMPTY.andSay(chunks);
  }

  /** Reasoning, streamed in these chunks. */
  public static Step think(String... chunks) {
    return EMPTY.adding("think", List.of(chunks));
  }

  /** Parallel calls to whichever shell tool the request offers. */
  public static Step shell(String... commands) {
    return EMPTY.andShell(commands);
  }

  /** A call to a tool. Its arguments are a map, a JSON tree, or a string for a freeform tool. */
  public static Step tool(String name, Object arguments) {
    return EMPTY.andTool(name, arguments);
  }

  /** An HTTP error in the API's own words. */
  public static Step error(int status) {
    return new Step(object("error", status));
  }

  public static Step error(int status, String message) {
    return new Step(object("error", status, "message", message));
  }

  /** The error for a conversation that does not fit, as each vendor words it. */
  public static Step tooLong() {
    return new Step(object("error", 400, "cause", "too_long"));
  }

  /** The error for an account with no money left. Each vendor has its own status for it. */
  public static Step noCredit() {
    return new Step(object("error", 402, "cause", "no_credit"));
  }

  /** A reply with nothing in it. */
  public static Step nothing() {
    return EMPTY;
  }

  public Step andSay(String... chunks) {
    return adding("say", List.of(chunks));
  }

  public Step andShell(String... commands) {
    return adding("shell", List.of(commands));
  }

  public Step andTool(String name, Object arguments) {
    return adding("tool", List.of(object("name", name, "args", arguments)));
  }

  /** Pauses before each chunk. */
  public Step delay(Duration each) {
    return new Step(Trees.with(fields, "delay", each.toMillis() / 1000.0));
  }

  /** The reply stops at its cap on output tokens. */
  public Step cutAtCap() {
    return stopping("output_limit");
  }

  /** The model, or a filter, declines to go on. */
  public Step refused() {
    return stopping("refused");
  }

  /** The reply stops because the context is full. Only Anthropic tells that from the cap. */
  public Step cutByContext() {
    return stopping("context_full");
  }

  /** Any other reason, sent as it is, such as {@code pause_turn} or {@code RECITATION}. */
  public Step stopping(String reason) {
    return new Step(Trees.with(fields, "stop", reason));
  }

  /** What the reply reports, in place of the usual counts. */
  public Step usage(long inputTokens, long outputTokens) {
    return new Step(Trees.with(fields, "usage", List.of(inputTokens, outputTokens)));
  }

  /** A header of the reply, such as {@code Retry-After}. */
  public Step header(String name, String value) {
    ObjectNode copy = fields.deepCopy();
    copy.withObjectProperty("headers").put(name, value);
    return new Step(copy);
  }

  /** The connection is lost after this many chunks. A tool call's arguments are two chunks. */
  public Step droppedAfter(int chunks) {
    return new Step(Trees.with(fields, "breakAfter", chunks, "breakBy", "drop"));
  }

  /** The body ends in good order after this many chunks, without saying why the reply stopped. */
  public Step endedAfter(int chunks) {
    return new Step(Trees.with(fields, "breakAfter", chunks, "breakBy", "end"));
  }

  /** After this many chunks comes an event that stands for an HTTP error with this status. */
  public Step failingAfter(int chunks, int status) {
    return new Step(Trees.with(fields, "breakAfter", chunks, "breakBy", status));
  }

  /** Answers this many requests in a row. */
  public Step times(int count) {
    return new Step(Trees.with(fields, "times", count));
  }

  /** Answers every request from here on. */
  public Step always() {
    return new Step(Trees.with(fields, "times", "always"));
  }

  JsonNode get(String field) {
    return fields.path(field);
  }

  boolean isSpentAfter(int plays) {
    return !get("times").asText().equals("always") && plays >= get("times").asInt(1);
  }

  private Step adding(String field, List<?> values) {
    ObjectNode copy = fields.deepCopy();
    ArrayNode all = copy.putArray(field).addAll(listed(get(field)));
    values.forEach(value -> all.add(Trees.MAPPER.<JsonNode>valueToTree(value)));
    return new Step(copy);
  }

  @Override
  public String toString() {
    return fields.toString();
  }
}

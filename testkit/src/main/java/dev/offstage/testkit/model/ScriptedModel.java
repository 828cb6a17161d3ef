package dev.offstage.testkit.model;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Handler;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.http.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A model server on 127.0.0.1 that speaks Anthropic Messages, OpenAI Responses, OpenAI Chat
 * Completions and Gemini generateContent, streaming or not.
 *
 * <pre>
 * try (ScriptedModel model = ScriptedModel.start(shell("echo hi"), say("Done."))) {
 *   // Run an agent against model.url().
 *   assertThat(model.turns().get(1).text()).contains("hi");
 * }
 * </pre>
 *
 * <p>One step answers one request, in order of arrival, so use a server for each concurrent
 * session. A request that offers no tools (for a title, say) or counts tokens uses no step.
 */
public final class ScriptedModel implements AutoCloseable {
  /** What every reply reports. */
  public static final int INPUT_TOKENS = 100;

  public static final int OUTPUT_TOKENS = 20;

  /** What the model says once its script is spent. */
  public static final String EXHAUSTED = "[script exhausted]";

  private record Rule(Predicate<ModelRequest> matches, Step step) {}

  private final Traffic traffic;
  private final LoopbackServer server;
  private final @Nullable Path log;
  private final List<ModelRequest> requests = new ArrayList<>();
  private final List<ModelRequest> turns = new ArrayList<>();
  private final Deque<Step> script = new ArrayDeque<>();
  private final List<Rule> rules = new ArrayList<>();
  private int plays;

  private ScriptedModel(Traffic traffic, int port, @Nullable Path log, List<Step> steps) {
    this.traffic = traffic;
    this.log = log;
    this.script.addAll(steps);
    this.server = LoopbackServer.start("model", port, traffic, new Endpoint());
  }

  public static ScriptedModel start(Step... steps) {
    return start(new Traffic(), steps);
  }

  /** Shares a request log and a fault plan with other stand-ins. */
  public static ScriptedModel start(Traffic traffic, Step... steps) {
    return new ScriptedModel(traffic, 0, null, List.of(steps));
  }

  /** With no path: OpenAI's clients need {@code /v1} added. */
  public String url() {
    return server.url();
  }

  public Traffic traffic() {
    return traffic;
  }

  /** Replaces what is left of the script. Recorded requests are kept. */
  public synchronized void play(Step... steps) {
    script.clear();
    script.addAll(List.of(steps));
    plays = 0;
  }

  /**
   * Answers every request that matches with this step, ahead of the script and whether or not it
   * offers tools: {@code when(request -> request.text().length() > 500_000, tooLong())}.
   */
  public synchronized void when(Predicate<ModelRequest> matches, Step step) {
    rules.add(new Rule(matches, step));
  }

  /** Every request so far. */
  public synchronized List<ModelRequest> requests() {
    return List.copyOf(requests);
  }

  /** The requests that played a step, or found the script spent. */
  public synchronized List<ModelRequest> turns() {
    return List.copyOf(turns);
  }

  @Override
  public void close() {
    server.close();
  }

  private synchronized Step take(ModelRequest request) throws IOException {
    requests.add(request);
    if (log != null) {
      Files.writeString(log, Trees.MAPPER.writeValueAsString(request) + "\n", CREATE, APPEND);
    }
    for (Rule rule : rules) {
      if (rule.matches().test(request)) {
        return rule.step();
      }
    }
    if (request.api().isEmpty() || request.tools().isEmpty()) {
      JsonNode config = request.body().path("generationConfig");
      JsonNode schema = Trees.first(config, "responseJsonSchema", "responseSchema");
      return Step.say(schema.isObject() ? Trees.example(schema).toString() : "Scripted side reply");
    }
    turns.add(request);
    if (script.isEmpty()) {
      return Step.say(EXHAUSTED);
    }
    if (script.element().isSpentAfter(++plays)) {
      plays = 0;
      return script.remove();
    }
    return script.element();
  }

  private final class Endpoint implements Handler {
    @Override
    public Reply handle(Request raw) throws IOException {
      try {
        JsonNode body = Trees.MAPPER.readTree(raw.body().length == 0 ? "{}" : raw.text());
        ModelRequest request = new ModelRequest(raw.method(), raw.target(), raw.headers(), body);
        return Replies.to(request, take(request));
      } catch (JsonProcessingException | IllegalArgumentException e) {
        return ApiError.of(400, String.valueOf(e.getMessage())).reply(raw.target());
      }
    }

    @Override
    public Reply refuse(Request request, Fault.Refuse refusal) {
      return ApiError.of(refusal.status(), "").reply(request.target());
    }
  }

  /** Prints its URL and serves a JSON list of {@link Step}s until it is killed. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length < 1 || arguments.length > 3) {
      System.err.println("Usage: ScriptedModel SCRIPT.json [PORT [REQUESTS.jsonl]]");
      System.exit(2);
    }
    JsonNode script = Trees.MAPPER.readTree(Path.of(arguments[0]).toFile());
    List<Step> steps = script.valueStream().map(step -> new Step((ObjectNode) step)).toList();
    int port = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    Path log = arguments.length > 2 ? Path.of(arguments[2]) : null;
    try (ScriptedModel model = new ScriptedModel(new Traffic(), port, log, steps)) {
      System.out.println(model.url());
      Thread.currentThread().join();
    }
  }
}

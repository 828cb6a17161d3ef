package dev.offstage.functions.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** The handlers in a JVM of their own, which takes many calls at once and can be killed. */
final class HandlerProcess implements Caller, AutoCloseable {
  private static final String READY = "ready";
  private static final JsonNode KILLED = Json.object().put("code", "killed");

  private final Process process;
  private final PrintStream requests;
  private final AtomicInteger numbers = new AtomicInteger();
  private final Map<String, CompletableFuture<JsonNode>> replies = new ConcurrentHashMap<>();

  HandlerProcess(Map<String, String> settings) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            java,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xmx256m",
            "-cp",
            System.getProperty("java.class.path"),
            HandlerProcess.class.getName());
    builder.environment().clear();
    builder.environment().putAll(settings);
    process = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    requests = new PrintStream(process.getOutputStream(), true, UTF_8);
    assertThat(process.inputReader(UTF_8).readLine()).isEqualTo(READY);
    new Thread(this::collectReplies).start();
  }

  @Override
  public JsonNode send(LambdaFunction function, String payload) {
    String number = Integer.toString(numbers.incrementAndGet());
    CompletableFuture<JsonNode> reply = new CompletableFuture<>();
    replies.put(number, reply);
    requests.println(number + " " + function + " " + payload);
    return reply.applyToEither(process.onExit().thenApply(dead -> KILLED), json -> json).join();
  }

  private void collectReplies() {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String[] parts = line.split(" ", 2);
        replies.remove(parts[0]).complete(Caller.parse(parts[1]));
      }
    } catch (IOException ignored) {
      // It was killed, which send() reports.
    }
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  public static void main(String[] args) throws IOException {
    // On a busy machine, loading classes would use up a call's time and keep it out of any race.
    Caller.cold(System.getenv())
        .call(LambdaFunction.CANCEL, Caller.payload("none", "'action':'delete'"));
    Caller handlers = Caller.cold(System.getenv());
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    out.println(READY);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] parts = line.split(" ", 3);
      LambdaFunction function = LambdaFunction.valueOf(parts[1]);
      new Thread(() -> out.println(parts[0] + " " + Json.text(handlers.send(function, parts[2]))))
          .start();
    }
  }
}

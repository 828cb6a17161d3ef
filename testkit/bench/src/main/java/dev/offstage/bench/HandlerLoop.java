package dev.offstage.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import dev.offstage.functions.PollHandler;
import dev.offstage.functions.StartHandler;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Map;
import java.util.Objects;

/**
 * Serves a package's handlers on stdin and stdout, a line for each call: the handler's name, then
 * the event. It uses only names that every release has.
 */
final class HandlerLoop {
  private HandlerLoop() {}

  public static void main(String[] args) throws IOException {
    Map<String, RequestStreamHandler> handlers =
        Map.of("start", new StartHandler(), "poll", new PollHandler());
    BufferedReader calls = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String call = calls.readLine(); call != null; call = calls.readLine()) {
      String[] parts = call.split(" ", 2);
      Objects.requireNonNull(handlers.get(parts[0]))
          .handleRequest(
              new ByteArrayInputStream(parts[1].getBytes(UTF_8)), System.out, new Invocation());
      System.out.println();
    }
  }
}

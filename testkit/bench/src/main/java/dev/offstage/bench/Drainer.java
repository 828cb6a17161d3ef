package dev.offstage.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

/** {@link DrainRow}'s small JVM. For each line it drains a turn or gets its status. */
final class Drainer {
  private Drainer() {}

  public static void main(String[] args) throws IOException {
    Functions functions = new Functions(System.getenv());
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      JsonNode request = Json.parse(line);
      JsonNode reply =
          request.has("action")
              ? functions.call(LambdaFunction.POLL, request)
              : drain(functions, request);
      System.out.println(reply.path("runPhase").asText());
    }
  }

  private static JsonNode drain(Functions functions, JsonNode start) throws IOException {
    JsonNode page = start;
    do {
      page = functions.poll(page, 0);
    } while (page.path("running").asBoolean());
    return page;
  }
}

package dev.offstage.functions.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.functions.Handlers;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Calls the Lambda handlers with direct payloads. No call shares a deployment with another. */
record Functions(Map<String, String> settings) {
  JsonNode call(LambdaFunction function, JsonNode payload) throws IOException {
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    Handlers.of(function, Handlers.deployment(new Environment(settings)))
        .handleRequest(new ByteArrayInputStream(Json.bytes(payload)), reply, null);
    return Json.parse(reply.toByteArray());
  }

  /** Calls start from a JVM of its own, which has only the settings and the payload. */
  JsonNode startInNewProcess(JsonNode payload, Path scratch) throws Exception {
    return callInNewProcess(LambdaFunction.START, payload, scratch);
  }

  JsonNode callInNewProcess(LambdaFunction function, JsonNode payload, Path scratch)
      throws Exception {
    Path request = Files.write(scratch.resolve("request.json"), Json.bytes(payload));
    Path reply = scratch.resolve("reply.json");
    Path output = scratch.resolve("output");
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Functions.class.getName(),
            request.toString(),
            reply.toString(),
            function.name());
    java.environment().clear();
    java.environment().putAll(settings);
    int code = java.redirectErrorStream(true).redirectOutput(output.toFile()).start().waitFor();
    assertThat(code).as(Files.readString(output)).isZero();
    return Json.parse(Files.readAllBytes(reply));
  }

  public static void main(String[] arguments) throws IOException {
    JsonNode request = Json.parse(Files.readAllBytes(Path.of(arguments[0])));
    JsonNode reply =
        new Functions(System.getenv()).call(LambdaFunction.valueOf(arguments[2]), request);
    Files.write(Path.of(arguments[1]), Json.bytes(reply));
    System.exit(0);
  }
}

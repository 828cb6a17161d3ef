package dev.offstage.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Json;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** One build's package in a JVM of its own, with the flags that Lambda gives it under SnapStart. */
final class PackagedFunctions implements AutoCloseable {
  private final Jvm jvm;

  PackagedFunctions(Rig rig, Build build, Map<String, String> settings) throws IOException {
    String classPath =
        build.functionPackage()
            + File.pathSeparator
            + rig.copyOf(HandlerLoop.class, Invocation.class);
    jvm =
        new Jvm(
            Jvm.SNAPSTART_FLAGS, List.of("-cp", classPath, HandlerLoop.class.getName()), settings);
  }

  JsonNode call(String handler, JsonNode event) throws IOException {
    jvm.send(handler + " " + Json.text(event));
    return Json.parse(jvm.receive());
  }

  /** Polls from a start's reply to the end of its turn, which must be a success. */
  void finish(JsonNode start) throws IOException {
    JsonNode page = start;
    while (page.path("running").asBoolean(true)) {
      page =
          call(
              "poll", Functions.sessionOf(start).put("wait", 5).set("cursor", page.path("cursor")));
    }
    Rig.check(page.path("runPhase").asText().equals("completed"), Json.text(page));
  }

  double cpuMillis() throws IOException {
    return Machine.cpuMillis(jvm.pid());
  }

  @Override
  public void close() {
    jvm.close();
  }
}

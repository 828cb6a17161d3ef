package dev.offstage.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The session, and the turn in it, that a command is about. */
final class Target {
  @Parameters(paramLabel = "ID", converter = IdConverter.class, description = "The session.")
  String sessionId = "";

  @Option(
      names = "--turn",
      paramLabel = "TURN",
      converter = IdConverter.class,
      description = "By default the latest.")
  @Nullable String turnId;

  ObjectNode payload(String action) {
    return Json.object().put("action", action).put("sessionId", sessionId).put("turnId", turnId);
  }
}

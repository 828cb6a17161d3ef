package dev.offstage.internal.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A turn's folder with a checkpoint in it, called as a CLI's hooks would call it. */
record HookedTurn(Path folder) {
  record Verdict(int code, String said) {}

  static final CommandRule RULE = CommandRule.allowing(List.of("npm test", "./run.sh", "g++"));

  static HookedTurn in(Path folder, Permissions permissions, Budget budget) throws IOException {
    Checkpoint checkpoint = new Checkpoint(permissions, budget, "bash", RULE, List.of("read"));
    Files.writeString(folder.resolve(Checkpoint.FILE), checkpoint.script());
    Files.writeString(folder.resolve("log"), "");
    Files.writeString(folder.resolve("wrapper.sh"), "echo \"$1\" >\"${0%/*}/wrapper-was-told\"");
    return new HookedTurn(folder);
  }

  static String shellCall(String command) {
    ObjectNode call = Json.object().put("tool_name", "bash");
    call.putObject("tool_input").put("command", command);
    return Json.text(call);
  }

  /** Begins a verb of the checkpoint, with its arguments. */
  Process begin(String verb, String stdin) throws IOException {
    return beginLine("exec sh \"$OFFSTAGE_AGENT_DIR/" + Checkpoint.FILE + "\" " + verb, stdin);
  }

  Process beginLine(String line, String stdin) throws IOException {
    Path input = Files.writeString(Files.createTempFile(folder, "stdin", ""), stdin);
    ProcessBuilder hook = new ProcessBuilder("sh", "-c", line).redirectInput(input.toFile());
    hook.environment().put("OFFSTAGE_AGENT_DIR", folder.toString());
    hook.environment().put("OFFSTAGE_TURN_DIR", folder.toString());
    return hook.start();
  }

  Verdict call(String verb, String stdin) throws Exception {
    return verdictOf(begin(verb, stdin));
  }

  static Verdict verdictOf(Process hook) throws Exception {
    String said = new String(hook.getErrorStream().readAllBytes(), UTF_8);
    return new Verdict(hook.waitFor(), said.strip());
  }

  /** Our own lines of one type. */
  List<JsonNode> logged(String type) throws IOException {
    List<JsonNode> lines = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve("log"))) {
      lines.add(Json.parse(line).path("offstage"));
    }
    return lines.stream().filter(line -> line.path("type").asText().equals(type)).toList();
  }

  boolean halted() {
    return Files.exists(folder.resolve("wrapper-was-told"));
  }
}

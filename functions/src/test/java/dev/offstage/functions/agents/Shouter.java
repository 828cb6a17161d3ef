package dev.offstage.functions.agents;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An MCP server made with the official SDK. It listens on HTTP, and can be started on stdio. */
final class Shouter implements AutoCloseable {
  private final String sdk = RealPrograms.program("mcp-server").toString();
  private final Path script;
  private final Path record;
  private final Process listener;
  final String url;

  Shouter(Path scratch) throws IOException {
    String source = Script.verbatim(Shouter.class, "mcp-server.cjs");
    script = Files.writeString(scratch.resolve("mcp-server.cjs"), source);
    record = Files.createFile(scratch.resolve("mcp-calls"));
    listener =
        RealPrograms.command(scratch, "node", script.toString(), sdk, "http", record.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    url = listener.inputReader(UTF_8).readLine();
  }

  /** An entry of {@code mcpServers}. The server notes the word, and the variable {@code PASSED}. */
  ObjectNode onStdio(String word) {
    ObjectNode server = Json.object().put("command", "node");
    List.of(script.toString(), sdk, "stdio", record.toString(), word)
        .forEach(server.putArray("args")::add);
    return server;
  }

  /**
   * Each call that reached the tool: its {@code text}, {@code secret}, {@code word}, {@code url}.
   */
  List<JsonNode> calls() throws IOException {
    List<JsonNode> calls = new ArrayList<>();
    for (String line : Files.readAllLines(record)) {
      calls.add(Json.parse(line));
    }
    return calls;
  }

  @Override
  public void close() {
    listener.destroyForcibly();
  }
}

package dev.offstage.internal.agent.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.event.StopReason;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.Transcript;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;

/**
 * Runs the prompt as a shell command, and tells of it as one tool call. No session has it by name.
 */
public final class CommandAgent implements Agent {
  private static final String CALL = "command";

  /** The note that holds the first bytes of a character whose rest is in the next line. */
  private static final String UNFINISHED = "u";

  @Override
  public String name() {
    return "command";
  }

  @Override
  public List<String> keyVariables() {
    return List.of();
  }

  @Override
  public Launch launch(TurnPlan turn) {
    String firstLine = Json.text(Json.object().put("command", turn.prompt()));
    return Launch.of(Script.load(CommandAgent.class, "command.sh"))
        .stdin(firstLine + "\n" + turn.prompt())
        .build();
  }

  @Override
  public void read(JsonNode line, Transcript out) {
    if (line.has("command")) {
      out.toolStart(CALL, "shell", line, null);
    } else if (line.has("output")) {
      output(Base64.getDecoder().decode(line.path("output").asText()), out);
    } else if (line.has("exit")) {
      int code = line.path("exit").asInt();
      byte[] tail = Base64.getDecoder().decode(line.path("tail").asText());
      String cut =
          line.path("size").asLong() > tail.length ? "[Earlier output is left out here.]\n" : "";
      out.toolEnd(CALL, cut + Text.fromTail(tail), code != 0, null);
      if (code == 0) {
        out.succeed();
      } else {
        out.fail(StopReason.COMMAND_FAILED, "The command exited with code " + code + ".");
      }
    }
  }

  private static void output(byte[] piece, Transcript out) {
    String note = out.recall(UNFINISHED);
    byte[] before = HexFormat.of().parseHex(note == null ? "" : note);
    ByteBuffer bytes =
        ByteBuffer.allocate(before.length + piece.length).put(before).put(piece).flip();
    CharBuffer text = CharBuffer.allocate(bytes.limit());
    UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE).decode(bytes, text, false);
    byte[] rest = new byte[bytes.remaining()];
    bytes.get(rest);
    out.remember(UNFINISHED, rest.length == 0 ? null : HexFormat.of().formatHex(rest));
    out.toolDelta(CALL, text.flip().toString());
  }
}

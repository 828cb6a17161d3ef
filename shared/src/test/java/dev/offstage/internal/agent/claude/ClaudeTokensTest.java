package dev.offstage.internal.agent.claude;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Script;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClaudeTokensTest {
  @TempDir Path turn;

  @Test
  void countsASubAgentsReplyThatIsWrittenAfterTheHookBegan() throws Exception {
    Files.setLastModifiedTime(Files.createFile(turn.resolve("claim")), FileTime.fromMillis(0));
    Files.createFile(turn.resolve("log"));
    Path transcript = Files.createDirectories(turn.resolve("main/subagents")).resolve("a.jsonl");
    Files.writeString(transcript, replyAndResult("first"));
    String event =
        """
        {"transcript_path":"%s/main.jsonl","agent_id":"a","hook_event_name":"PostToolBatch",\
        "tool_calls":[{"tool_input":{"command":"%s"},"tool_use_id":"call_second"}]}
        """
            .formatted(turn, "x".repeat(10_000));

    ProcessBuilder command =
        new ProcessBuilder("sh", "-c", Script.load(ClaudeLeash.class, "tokens.sh").text());
    command.environment().put("OFFSTAGE_TURN_DIR", turn.toString());
    Process hook = command.start();
    try (OutputStream stdin = hook.getOutputStream()) {
      stdin.write(event.getBytes(UTF_8));
    }
    hook.waitFor(300, MILLISECONDS);
    Files.writeString(transcript, replyAndResult("second"), APPEND);

    assertThat(new String(hook.getInputStream().readAllBytes(), UTF_8)).isEqualTo("3000\n");
  }

  private static String replyAndResult(String name) {
    return """
        {"message":{"id":"%1$s","role":"assistant","usage":{"input_tokens":1000,"output_tokens":500}}}
        {"message":{"role":"user","content":[{"tool_use_id":"call_%1$s"}]}}
        """
        .formatted(name);
  }
}

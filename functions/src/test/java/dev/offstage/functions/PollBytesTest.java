package dev.offstage.functions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.functions.internal.event.Shape;
import dev.offstage.internal.agent.claude.ClaudeAgent;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import dev.offstage.internal.util.Json;
import dev.offstage.testkit.aws.AwsCall;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.http.Exchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PollBytesTest {
  private static final String SILENT_CLAUDE =
      "#!/bin/sh\n[ \"$1\" = --version ] || exec sleep 600\necho 999.0.0\n";
  private static final String NEWS = "n".repeat(1000);
  private static final byte[] BLANK_LINE = (" ".repeat(99_999) + "\n").getBytes(UTF_8);

  @TempDir Path home;

  @Test
  void oneKilobyteOfNewsCostsUnderEightWhateverTheLengthOfTheLog() throws IOException {
    try (Stack stack = Stack.cloud(home)) {
      Answer start = startSilentTurn(stack);
      Path log = Path.of(start.text("outputFile"));
      Stack.until(() -> Files.readString(log).endsWith("\n"));
      // The backlog is read here, since sending it through the stand-in would take seconds.
      EventReader backlog =
          EventReader.summarizing(
              new TurnContext(new ClaudeAgent(), Conversation.NONE, 3600),
              Cursor.decode("s", start.text("cursor")),
              "");
      backlog.feed(Files.readAllBytes(log));

      for (long length : new long[] {100_000, 10_000_000, 100_000_000}) {
        while (Files.size(log) < length) {
          Files.write(log, BLANK_LINE, APPEND);
          backlog.feed(BLANK_LINE);
        }
        String cursor = backlog.cursor().encode("s");
        Files.write(log, newsLine(), APPEND);
        backlog.feed(newsLine());

        assertCheap(stack, cursor, 0);
        assertCheap(stack, cursor, 20);
      }
    }
  }

  private static void assertCheap(Stack stack, String cursor, int wait) {
    stack.traffic.reset();
    ObjectNode poll = Json.object().put("sessionId", "s").put("cursor", cursor).put("wait", wait);

    Answer page = stack.call(Shape.DIRECT, Route.POLL, poll).succeeded();

    assertThat(Stack.tokensOf(page.events())).isEqualTo(NEWS);
    assertThat(stack.aws.calls()).extracting(AwsCall::action).containsExactly("dynamodb:GetItem");
    assertThat(stack.traffic.log(FakeDaytona.TOOLBOX)).hasSize(1);
    assertThat(stack.traffic.log().stream().mapToLong(Exchange::bytes).sum()).isLessThan(8000);
  }

  private Answer startSilentTurn(Stack stack) throws IOException {
    Files.setPosixFilePermissions(
        Files.writeString(home.resolve("claude"), SILENT_CLAUDE),
        PosixFilePermissions.fromString("rwx------"));
    stack.daytona.path(stack.settings.get("PATH") + ":" + home);
    ObjectNode request = Json.object().put("provider", "claude").put("sessionId", "s");
    request.put("prompt", "hi").putObject("env").put("ANTHROPIC_API_KEY", "made-up");
    return stack.call(Shape.DIRECT, Route.CREATE, request).succeeded();
  }

  private static byte[] newsLine() {
    ObjectNode line = Json.object().put("type", "stream_event");
    line.putObject("event").put("type", "content_block_delta").putObject("delta").put("text", NEWS);
    return (Json.text(line) + "\n").getBytes(UTF_8);
  }
}

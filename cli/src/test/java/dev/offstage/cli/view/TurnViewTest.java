package dev.offstage.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.Console;
import dev.offstage.event.Event;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class TurnViewTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final Console console = new Console(out, err, Console.Screen.NONE);
  private final TurnView view = new TurnView(console, console::print, error -> error);

  @Test
  void wordsGoToStdoutAndEverythingElseToStderr() {
    show(
        new Event.Session("c1"),
        new Event.Notice("Installing claude."),
        new Event.Reasoning("hm"),
        new Event.Token("Let me "),
        new Event.Token("look."),
        new Event.ToolStart("1", "shell", Json.object().put("command", "ls -l"), null, false),
        new Event.ToolEnd("1", "shell", "a.txt", false, null, false),
        new Event.ToolStart("2", "read", Json.object().put("path", "b.txt"), "task-1", false),
        new Event.ToolEnd("2", "read", "No such file.\nTry grep.", true, "task-1", false),
        new Event.Token("Done."),
        new Event.Usage(10, 2, null, 0.5),
        new Event.End(null));

    assertThat(out.toString(UTF_8)).isEqualTo("Let me look.\nDone.\n");
    assertThat(err.toString(UTF_8))
        .isEqualTo(
            """
            Installing claude.
            > Bash ls -l
              | a.txt
              > Read b.txt
                Read failed: No such file.
            Tokens: 10 in, 2 out, $0.5000
            """);
  }

  @Test
  void aToolTakesOneShortLine() {
    show(
        new Event.ToolStart(
            "1", "shell", Json.object().put("command", "echo\n" + "😀".repeat(500)), null, false));

    assertThat(err.toString(UTF_8)).isEqualTo("> Bash echo\\n" + "😀".repeat(110) + "...\n");
  }

  @Test
  void aCommandsLastLinesAreShown() {
    show(
        new Event.ToolEnd(
            "1", "shell", "Exit code 1\n" + "ok\n".repeat(20) + "1 failing\n", true, null, false));

    assertThat(err.toString(UTF_8).lines())
        .hasSize(12)
        .startsWith("  Bash failed: Exit code 1", "  | ... 11 more above; --json has them all")
        .endsWith("  | ok", "  | 1 failing");
  }

  @Test
  void aCrashShowsWhatTheAgentPrinted() {
    show(new Event.AgentCrashed("exit code 52", "\033[31mNo key.\033[0m\nSet one.\n"));

    assertThat(err.toString(UTF_8))
        .isEqualTo("The agent crashed: exit code 52\n  No key.\n  Set one.\n");
  }

  @Test
  void noFieldOfAnyEventReachesTheTerminalAsAControl() {
    String bad = "x\033]0;title\007\033[2J\u009b1m\r\by";
    JsonNode input = Json.object().put(bad, bad);

    show(
        new Event.Token(bad),
        new Event.Notice(bad),
        new Event.ToolStart(bad, bad, input, bad, false),
        new Event.ToolStart(bad, "shell", Json.object().put("command", bad), null, false),
        new Event.ToolDelta(bad, bad),
        new Event.ToolEnd(bad, bad, bad, true, null, false),
        new Event.ApprovalResult(bad, false, bad),
        new Event.End(bad),
        new Event.AgentCrashed(bad, bad));

    assertThat(out.toString(UTF_8)).isEqualTo("xy\n");
    assertThat(err.toString(UTF_8)).matches("[ -~\n]+");
    assertThat(StatusView.describe(Json.object().put("error", bad).put("text", bad)))
        .matches("[ -~\n]+");
  }

  private void show(Event... events) {
    List.of(events).forEach(view);
  }
}

package dev.offstage.internal.builtin.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Shell;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.io.ByteArrayOutputStream;
import java.time.Duration;

/**
 * The sandbox as one tool call sees it. Its commands are numbered and run by the turn's process,
 * which keeps their results. So a worker that takes over makes the call again, is given the same
 * results, and runs only the commands that are left: an edit is never applied to its own outcome.
 */
final class RunOnce implements Sandbox {
  /** Above the most that a tool prints, which is the base64 of a file to edit. */
  private static final int MAX_OUTPUT_BYTES = Checks.MIB;

  /** The tools keep to their own limits. This is for a command that was killed from outside. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  private final Sandbox sandbox;
  private final OpenTurn turn;
  private final ToolCall call;
  private int commands;

  RunOnce(Sandbox sandbox, OpenTurn turn, ToolCall call) {
    this.sandbox = sandbox;
    this.turn = turn;
    this.call = call;
  }

  @Override
  public ExecResult exec(Command command) {
    String name = call.id() + "." + ++commands;
    turn.journal().start(name, scriptFor(command));
    Deadline limit = Deadline.after(command.timeout().plus(GRACE));
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    while (true) {
      Journal.Output news =
          turn.journal()
              .watch(name, printed.size(), Math.max(1, MAX_OUTPUT_BYTES - printed.size()));
      printed.writeBytes(news.bytes());
      String output = printed.toString(UTF_8);
      Integer exitCode = news.exitCode();
      if (call.name().equals("bash")) {
        show(output, exitCode != null);
      }
      if (exitCode != null) {
        return new ExecResult(exitCode, output);
      }
      if (limit.passed() || printed.size() > MAX_OUTPUT_BYTES) {
        return ExecResult.timeout(output);
      }
      turn.journal().save();
      turn.workerDeadline().requireTime();
    }
  }

  private void show(String output, boolean whole) {
    // A character whose last bytes are still to come reads as U+FFFD.
    int end = !whole && output.endsWith("\uFFFD") ? output.length() - 1 : output.length();
    if (end > turn.state().outputShown) {
      turn.record(LogLines.output(call, output.substring(turn.state().outputShown, end)));
    }
  }

  private static String scriptFor(Command command) {
    StringBuilder script = new StringBuilder();
    command
        .env()
        .forEach(
            (name, value) -> script.append("export " + name + "=" + Shell.quote(value) + "\n"));
    return script.append(command.line()).append('\n').toString();
  }

  @Override
  public String type() {
    return sandbox.type();
  }

  @Override
  public String workingDirectory() {
    return sandbox.workingDirectory();
  }

  @Override
  public byte[] readFile(String path) {
    return sandbox.readFile(path);
  }

  @Override
  public void stop() {
    sandbox.stop();
  }
}

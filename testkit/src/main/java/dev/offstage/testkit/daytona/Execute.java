package dev.offstage.testkit.daytona;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.http.Reply;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

/**
 * Runs a command as the daemon does: as the stdin of a shell in its own process group, until the
 * last holder of its output has closed it. Unlike the daemon, it reports a shell that was killed by
 * a signal as 128 + n, not -1: a JVM cannot tell the two apart.
 */
final class Execute {
  private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  /** A write of this size fits in any pipe, so it needs no thread of its own. */
  private static final int PIPE_BYTES = 4096;

  private final Settings settings;
  private final ScheduledExecutorService timers;

  Execute(Settings settings, ScheduledExecutorService timers) {
    this.settings = settings;
    this.timers = timers;
  }

  Reply run(FakeSandbox box, JsonNode request) throws IOException, InterruptedException {
    String command = request.path("command").asText();
    JsonNode timeout = request.path("timeout");
    if (command.isBlank()) {
      throw new Refusal(400, "command cannot be empty or whitespace-only");
    } else if (!timeout.isMissingNode() && (!timeout.isIntegralNumber() || timeout.asLong() < 0)) {
      throw new Refusal(400, "invalid request body");
    }
    StringBuilder script = new StringBuilder();
    ProcessBuilder shell = shell(box, request, script);
    // A JVM closes its end of a pipe when its child exits; cat waits for every writer.
    ProcessBuilder relay = new ProcessBuilder("/bin/cat");
    relay.environment().clear();
    int boot = box.boots();
    List<Process> pipeline;
    try {
      pipeline = box.spawn(List.of(shell, relay.redirectError(ProcessBuilder.Redirect.DISCARD)));
    } catch (IOException | IllegalArgumentException e) {
      // Go blames the shell even for a missing folder.
      boolean tooLong = String.valueOf(e.getMessage()).contains("too long");
      String reason = tooLong ? "argument list too long" : "no such file or directory";
      return result(-1, "fork/exec " + settings.shell + ": " + reason);
    }
    feed(pipeline.get(0), script.append(command).toString().getBytes(UTF_8));
    return await(box, boot, pipeline, timeout.asLong());
  }

  private ProcessBuilder shell(FakeSandbox box, JsonNode request, StringBuilder script) {
    Map<String, String> variables = box.variables();
    for (Map.Entry<String, JsonNode> variable : request.path("envs").properties()) {
      if (!IDENTIFIER.matcher(variable.getKey()).matches()) {
        throw new Refusal(400, "invalid environment variable name: '" + variable.getKey() + "'");
      }
      variables.put(variable.getKey(), variable.getValue().asText());
    }
    List<String> words = new ArrayList<>(Processes.NEW_GROUP);
    words.add(settings.shell);
    ProcessBuilder shell = new ProcessBuilder(words).redirectErrorStream(true);
    shell.directory(box.home().resolve(request.path("cwd").asText()).toFile());
    shell.environment().clear();
    variables.forEach(
        (name, value) -> {
          // Under the C locale a JVM mangles other variables, so the shell sets those itself.
          if (value.chars().allMatch(c -> c > 0 && c < 128)) {
            shell.environment().put(name, value);
          } else {
            script.append("export " + name + "='" + value.replace("'", "'\\''") + "'\n");
          }
        });
    return shell;
  }

  private static void feed(Process shell, byte[] script) {
    Runnable write =
        () -> {
          try (OutputStream in = shell.getOutputStream()) {
            in.write(script);
          } catch (IOException leftEarly) {
            // Its output and exit code say why.
          }
        };
    if (script.length <= PIPE_BYTES) {
      write.run();
    } else {
      Thread feeder = new Thread(write, "daytona-stdin");
      feeder.setDaemon(true);
      feeder.start();
    }
  }

  private Reply await(FakeSandbox box, int boot, List<Process> pipeline, long seconds)
      throws IOException, InterruptedException {
    Process shell = pipeline.get(0);
    AtomicBoolean timedOut = new AtomicBoolean();
    Runnable expire =
        () -> {
          timedOut.set(true);
          Processes.kill(Set.of(box.id()), process -> process.group() == shell.pid());
          shell.toHandle().destroyForcibly();
        };
    Future<?> timer = timers.schedule(expire, seconds == 0 ? Integer.MAX_VALUE : seconds, SECONDS);
    try (InputStream relayed = pipeline.get(1).getInputStream()) {
      byte[] output = relayed.readAllBytes();
      int exitCode = shell.waitFor();
      if (box.boots() != boot) {
        throw new Refusal(502, "");
      } else if (timedOut.get()) {
        throw new Refusal(408, "command execution timeout");
      }
      return result(exitCode, Bodies.lossyText(output));
    } finally {
      timer.cancel(false);
    }
  }

  private static Reply result(int exitCode, String output) {
    return Bodies.reply(200, Bodies.object().put("exitCode", exitCode).put("result", output));
  }
}

package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs commands in this JVM, which is far quicker than starting the jar for each. */
record InProcessCli(Map<String, String> environment, Path folder) {
  Running.Result run(String... arguments) {
    return feed(new byte[0], arguments);
  }

  Running.Result feed(byte[] stdin, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console = new Console(out, err, Console.Screen.NONE);
    Invocation invocation =
        new Invocation(environment, folder, new ByteArrayInputStream(stdin), console);
    int exitCode = Main.execute(() -> List.of(arguments), invocation);
    return new Running.Result(exitCode, out.toString(UTF_8), err.toString(UTF_8));
  }
}

package dev.offstage.testkit.daytona;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Chores that the system's tools do better than the JDK: signals, and trees with odd names. */
final class SystemShell {
  private SystemShell() {}

  static void copy(Path from, Path to) {
    run("mkdir -p \"$2\" && cp -RPp \"$1/.\" \"$2\"", List.of(from.toString(), to.toString()));
  }

  static void remove(Path folder) {
    run("rm -rf \"$1\" || { chmod -R u+rwx \"$1\" && rm -rf \"$1\"; }", List.of(folder.toString()));
  }

  static void run(String script, List<String> arguments) {
    List<String> words = new ArrayList<>(List.of("/bin/sh", "-c", script, "sh"));
    words.addAll(arguments);
    try {
      new ProcessBuilder(words)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

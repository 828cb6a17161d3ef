package dev.offstage.testkit.daytona;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Copies and removes trees with the system's tools, which keep links, modes and odd names. */
final class Folders {
  private Folders() {}

  static void copy(Path from, Path to) {
    run("mkdir -p \"$2\" && cp -RPp \"$1/.\" \"$2\"", from, to);
  }

  static void remove(Path folder) {
    run("rm -rf \"$1\" || { chmod -R u+rwx \"$1\" && rm -rf \"$1\"; }", folder, folder);
  }

  private static void run(String script, Path first, Path second) {
    try {
      new ProcessBuilder("/bin/sh", "-c", script, "sh", first.toString(), second.toString())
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

package dev.offstage.cli.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Tells which standard streams are terminals. {@code System.console()} knows only of two at once.
 */
public final class Terminals {
  private Terminals() {}

  public static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/")
          || device.startsWith("/dev/tty")
          || device.equals("/dev/console");
    } catch (IOException e) {
      return askShell(descriptor);
    }
  }

  private static boolean askShell(int descriptor) {
    try {
      Process test =
          new ProcessBuilder("/bin/sh", "-c", "test -t " + descriptor).inheritIO().start();
      return test.onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }
}

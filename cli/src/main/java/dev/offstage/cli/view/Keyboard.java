package dev.offstage.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Terminals;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The user's terminal, which is still there when stdin has carried the prompt.
 *
 * @param screen where to ask: stderr's console, unless stderr leads elsewhere
 */
record Keyboard(BufferedReader lines, Console screen) {
  private static final String TERMINAL = "/dev/tty";

  static Optional<Keyboard> find(Console console) {
    try {
      InputStream keys = Terminals.isTerminal(0) ? System.in : new FileInputStream(TERMINAL);
      Console screen = console.screen().stderr() ? console : onTerminal().orElse(console);
      return Optional.of(
          new Keyboard(new BufferedReader(new InputStreamReader(keys, UTF_8)), screen));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static Optional<Console> onTerminal() {
    try {
      OutputStream terminal = Files.newOutputStream(Path.of(TERMINAL), StandardOpenOption.WRITE);
      return Optional.of(
          new Console(terminal, terminal, new Console.Screen(true, true, false, false)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The next line, or null once the terminal has closed or the user has typed Ctrl-D. */
  @Nullable String readLine() {
    try {
      return lines.readLine();
    } catch (IOException e) {
      return null;
    }
  }
}

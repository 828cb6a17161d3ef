package dev.offstage.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Results on stdout and progress on stderr, in UTF-8 whatever the locale. The two often share a
 * screen, so this class alone knows where the cursor is.
 */
public final class Console {
  private static final String ERASE_LINE = "\r\033[K";
  private static final String FRAMES = "|/-\\";
  private static final long FRAME_MILLIS = 120;

  /** Frames of silence before the spinner shows, so that it does not flicker between tokens. */
  private static final int QUIET_FRAMES = 2;

  /** How a line of progress looks, where there is colour. */
  public enum Tone {
    PLAIN("0"),
    QUIET("2"),
    TOOL("36"),
    QUESTION("33"),
    ERROR("31");

    private final String code;

    Tone(String code) {
      this.code = code;
    }
  }

  /** What the two streams lead to. {@code animated} and {@code coloured} are about stderr. */
  public record Screen(boolean stdout, boolean stderr, boolean animated, boolean coloured) {
    public static final Screen NONE = new Screen(false, false, false, false);
  }

  private final OutputStream out;
  private final OutputStream err;
  private final Screen screen;

  private volatile boolean closed;
  private volatile boolean spinnerShown;
  private boolean midLine;
  private boolean midAside;
  private boolean asking;
  private @Nullable String activity;
  private boolean spinnerStarted;
  private int frame;
  private int quietFrames;

  public Console(OutputStream out, OutputStream err, Screen screen) {
    this.out = out;
    this.err = err;
    this.screen = screen;
  }

  public static Console system(Environment environment) {
    boolean stderr = Terminals.isTerminal(2);
    boolean animated = stderr && !environment.get("TERM").orElse("").equals("dumb");
    boolean coloured = animated && environment.get("NO_COLOR").isEmpty();
    return new Console(
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        new Screen(Terminals.isTerminal(1), stderr, animated, coloured));
  }

  public Screen screen() {
    return screen;
  }

  /** Writes to stdout at once and as it is, so an agent's text must have been made safe. */
  public synchronized void print(String text) {
    if (closed || text.isEmpty()) {
      return;
    }
    eraseSpinner();
    try {
      out.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new OutputFailedException(e);
    }
    // A pipe may lead to the same screen, as with tee.
    midLine = !text.endsWith("\n");
  }

  /** Like {@link #print}, but to stderr: for text that is progress, and not the result. */
  public synchronized void printAside(String text) {
    if (!text.isEmpty()) {
      eraseSpinner();
      progress(text);
      midLine = !text.endsWith("\n");
      midAside = midLine;
    }
  }

  public void printJson(JsonNode value) {
    print(Escapes.json(Json.text(value)) + "\n");
  }

  /** Writes whole lines to stderr, with any control characters made visible. */
  public synchronized void say(Tone tone, String lines) {
    startLine();
    progress(paint(tone, lines) + "\n");
  }

  /** Leaves the cursor after a question, and holds the spinner until {@link #endQuestion}. */
  public synchronized void ask(String question) {
    startLine();
    progress(paint(Tone.QUESTION, question));
    midLine = true;
    asking = true;
  }

  /** {@code typed} says whether the user's own Enter has ended the line. */
  public synchronized void endQuestion(boolean typed) {
    if (asking && typed) {
      midLine = false;
    }
    asking = false;
  }

  /** Names what the spinner waits for; null stops it. */
  public synchronized void waitingFor(@Nullable String what) {
    activity = what;
    if (what == null) {
      eraseSpinner();
    } else if (screen.animated() && !spinnerStarted) {
      spinnerStarted = true;
      Thread spinner = new Thread(this::spin, "offstage-spinner");
      spinner.setDaemon(true);
      spinner.start();
    }
  }

  /** The last words of an interrupted process. It takes no lock: a full pipe may be holding it. */
  public void close(String lines) {
    closed = true;
    String start = spinnerShown ? ERASE_LINE : screen.stderr() ? "\n" : "";
    writeToStderr(start + Escapes.block(lines) + "\n");
  }

  private void spin() {
    try {
      while (!closed) {
        Thread.sleep(FRAME_MILLIS);
        drawFrame();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void drawFrame() {
    if (activity != null && !midLine && !asking && ++quietFrames > QUIET_FRAMES) {
      frame = (frame + 1) % FRAMES.length();
      progress(ERASE_LINE + paint(Tone.QUIET, FRAMES.charAt(frame) + " " + activity));
      spinnerShown = true;
    }
  }

  private void eraseSpinner() {
    quietFrames = 0;
    if (spinnerShown) {
      progress(ERASE_LINE);
      spinnerShown = false;
    }
  }

  private void startLine() {
    eraseSpinner();
    if (midAside || (midLine && screen.stderr())) {
      progress("\n");
      midLine = false;
      midAside = false;
    }
  }

  private String paint(Tone tone, String text) {
    String safe = Escapes.block(text);
    return screen.coloured() && tone != Tone.PLAIN
        ? "\033[" + tone.code + "m" + safe + "\033[0m"
        : safe;
  }

  private void progress(String text) {
    if (!closed) {
      writeToStderr(text);
    }
  }

  private void writeToStderr(String text) {
    try {
      err.write(text.getBytes(UTF_8));
    } catch (IOException ignored) {
      // Nobody reads the progress, which is no reason to withhold the result.
    }
  }
}

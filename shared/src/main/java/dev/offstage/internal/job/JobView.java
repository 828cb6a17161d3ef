package dev.offstage.internal.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.offstage.internal.util.Text;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a script saw of a session and one of its jobs. Each part is checked when it is asked for.
 */
public final class JobView {
  /**
   * A place in the log that the layer above saved in the sandbox.
   *
   * @param generation how many times it has been moved; 0 if never
   * @param text what was saved with the offset; empty if nothing was
   */
  public record Bookmark(long generation, String text) {}

  /**
   * Bytes of the log. They stop at the exit record's length.
   *
   * @param more whether the log may go on after them
   */
  @SuppressWarnings("ArrayRecordComponent") // Megabytes, handed over once: not worth a copy.
  public record Window(long offset, byte[] bytes, boolean more) {}

  private final Sections reply;
  private final int windowBytes;

  JobView(Sections reply, int windowBytes) {
    this.reply = reply;
    this.windowBytes = windowBytes;
  }

  public boolean sessionExists() {
    return !reply.has("absent");
  }

  /**
   * The text of a file of the session's or the job's, such as {@code state.json}, if it was read.
   */
  public @Nullable String file(String name) {
    return reply.body(name);
  }

  /**
   * The absolute path of the folder that holds all sessions. Only a query for the context has it.
   */
  public String root() {
    return Objects.requireNonNullElse(reply.body("root"), "");
  }

  /** The variable by which deleting the session finds a process that no job started. */
  public Map<String, String> marker() {
    String marker = reply.body("marker");
    return marker != null && marker.matches("[\\w.-]{1,200}")
        ? Map.of("OFFSTAGE_JOB", marker)
        : Map.of();
  }

  /** Whether the job's scripts, end to end, are this text. */
  boolean hasScripts(String text) {
    String hash = reply.body("scripts");
    return hash != null && hash.startsWith(Text.fingerprint(text));
  }

  public long claimCount() {
    return reply.number("claims");
  }

  /** The claim of the turn asked for, or else of the latest; null if none could be read. */
  public @Nullable Claim claim() {
    String record = reply.body("claim");
    return record == null || reply.has("failed") ? null : Claim.parse(record);
  }

  /** Whether the script went on to that claim's job. If not, nothing below has a value. */
  public boolean foundJob() {
    return !reply.has("none");
  }

  /** Null while the job runs. */
  public @Nullable JobExit exit() {
    String record = reply.body("exit");
    return record == null ? null : JobExit.parse(record);
  }

  /** When the job's end was recorded, if that is known. */
  public @Nullable Instant endedAt() {
    String seconds = reply.body("ended");
    return seconds != null && seconds.matches("[0-9]{1,11}\\s*")
        ? Instant.ofEpochSecond(Long.parseLong(seconds.strip()))
        : null;
  }

  /** The tail of what a command turn has printed; empty for any other. */
  public String commandOutput() {
    return reply.has("output") ? Text.fromTail(decode("output")) : "";
  }

  public Bookmark bookmark() {
    String line = reply.body("bookmark");
    return new Bookmark(
        reply.number("bookmark"), line == null ? "" : line.substring(line.indexOf(' ') + 1));
  }

  /** The two ends of a log too long to get whole; null if {@link #window} has all of it. */
  public byte @Nullable [] excerpt() {
    return reply.has("excerpt") ? decode("excerpt") : null;
  }

  /** The offset that {@link #window} was read from. */
  public long offset() {
    return reply.number("log");
  }

  public Window window() {
    long offset = offset();
    byte[] bytes = decode("log");
    int from = offset == 0 ? 0 : 1;
    int available = bytes.length - from;
    JobExit exit = exit();
    long wanted = exit == null ? available : exit.logLength() - offset;
    boolean filled = available >= windowBytes;
    if (available < 0 || (available < wanted && !filled)) {
      throw Corruption.in("log");
    }
    int length = (int) Math.max(0, Math.min(available, wanted));
    boolean more = exit == null ? filled : length < wanted;
    return new Window(offset, Arrays.copyOfRange(bytes, from, from + length), more);
  }

  /** Why a launch made no claim, in the sandbox's words. */
  public String errors() {
    String errors = reply.body("errors");
    return errors == null ? "" : errors.strip();
  }

  public boolean cwdWasRefused() {
    return reply.has("bad-cwd");
  }

  /** Whether the job's own check refused it, for the reason in {@link #errors}. */
  public boolean jobWasRefused() {
    return reply.has("refused");
  }

  public boolean launchFailed() {
    return reply.has("failed");
  }

  private byte[] decode(String section) {
    String text = reply.body(section);
    if (text == null) {
      throw Corruption.in("log");
    }
    // String.replace and the MIME decoder are both several times slower under Lambda's compiler.
    byte[] base64 = text.getBytes(ISO_8859_1);
    int length = 0;
    for (byte b : base64) {
      if (b != '\n') {
        base64[length++] = b;
      }
    }
    try {
      return Base64.getDecoder().decode(Arrays.copyOf(base64, length));
    } catch (IllegalArgumentException e) {
      throw Corruption.in("log");
    }
  }
}

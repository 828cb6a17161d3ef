package dev.offstage.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Locale;

/**
 * A job's exit record, which is written once and never changes.
 *
 * @param code the program's exit code; for any other reason, 0 unless it {@link #wroteOn}, and then
 *     one more than the log's length before that (or just 1, in older records)
 * @param logLength where readers stop, since a leftover child may still append
 * @param output the tail of stderr, or of the log if stderr was empty
 */
public record JobExit(Reason reason, int code, long logLength, boolean diskFull, String output) {
  /** What ended the job. The first to happen wins. */
  public enum Reason {
    /** The program exited. */
    EXIT,
    CANCEL,
    TIMEOUT,
    /** Nothing was written for the idle limit. */
    STALLED,
    /** A script of the turn ended it, having said why in the log. */
    HALT,
    /** The program had said that it was done, and then stayed alive in silence. */
    LINGER,
    /** The wrapper was found dead. */
    LOST,
    /** The wrapper was found dead after the sandbox had been stopped. */
    STOPPED
  }

  /** A program that exited by itself. */
  public static JobExit exited(int code, long logLength, String output) {
    return new JobExit(Reason.EXIT, code, logLength, false, output);
  }

  /** Reads "version reason code room|full length", and the output in base64 below it. */
  static JobExit parse(String record) {
    int lineEnd = record.indexOf('\n');
    String[] field = record.substring(0, lineEnd < 0 ? record.length() : lineEnd).split(" ", -1);
    Corruption.requireVersion("exit record", field[0]);
    try {
      if (field.length == 5 && lineEnd >= 0 && Long.parseLong(field[4]) >= 0) {
        return new JobExit(
            Reason.valueOf(field[1].toUpperCase(Locale.ROOT)),
            Integer.parseInt(field[2]),
            Long.parseLong(field[4]),
            field[3].equals("full"),
            new String(Base64.getMimeDecoder().decode(record.substring(lineEnd)), UTF_8));
      }
    } catch (IllegalArgumentException e) {
      throw Corruption.in("exit record");
    }
    throw Corruption.in("exit record");
  }

  /** Whether the log grew after the time limit had passed or the wrapper was found dead. */
  public boolean wroteOn() {
    return reason != Reason.EXIT && code != 0;
  }

  /** Whether the shell's code for death by a signal was seen. A program can also just exit so. */
  public boolean signalled() {
    return reason == Reason.EXIT && code > 128 && code <= 128 + 64;
  }
}

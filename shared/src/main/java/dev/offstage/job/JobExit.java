package dev.offstage.job;

/**
 * A job's exit record, which is written once and never changes.
 *
 * @param code the program's exit code; meaningful only for {@link Reason#EXIT}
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

  /** Whether the shell's code for death by a signal was seen. A program can also just exit so. */
  public boolean signalled() {
    return reason == Reason.EXIT && code > 128 && code <= 128 + 64;
  }
}

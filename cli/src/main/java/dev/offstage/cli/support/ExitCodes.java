package dev.offstage.cli.support;

/** Scripts branch on these, so none ever changes. */
public final class ExitCodes {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_USAGE = 2;

  /** What a shell reports for a program that SIGPIPE has ended. */
  public static final int CLOSED_PIPE = 141;

  private ExitCodes() {}
}

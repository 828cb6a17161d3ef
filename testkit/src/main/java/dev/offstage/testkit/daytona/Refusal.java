package dev.offstage.testkit.daytona;

/** An error reply. With an empty message it has no body, as some real ones have none. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;
  final String words;

  Refusal(int status, String words) {
    super(status + " " + words);
    this.status = status;
    this.words = words;
  }
}

package dev.offstage.internal.schema;

/** Validation cannot give a verdict. The message ends a sentence that the catcher begins. */
final class UnusableSchemaException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnusableSchemaException(String cause) {
    super(cause, null, false, false);
  }
}

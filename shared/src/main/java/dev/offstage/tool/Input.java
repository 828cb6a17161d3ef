package dev.offstage.tool;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Text;

/** Reads a tool's input, and refuses a bad field by name. */
final class Input {
  static final int MAX_PATH_BYTES = 4096;

  private final JsonNode json;

  Input(JsonNode json) {
    if (!Checks.notNull("input", json).isObject()) {
      throw invalid("A tool's input must be a JSON object.");
    }
    this.json = json;
  }

  String path() {
    return required("path", MAX_PATH_BYTES);
  }

  /** A string that must be there, and not empty. */
  String required(String field, int maxBytes) {
    String value = text(field, maxBytes);
    if (value.isEmpty()) {
      throw invalid(field + " must not be empty.");
    }
    return value;
  }

  /** A string, which is empty if absent. */
  String optional(String field, int maxBytes) {
    return json.hasNonNull(field) ? text(field, maxBytes) : "";
  }

  /** A string that must be there, but may be empty. */
  String text(String field, int maxBytes) {
    if (!json.path(field).isTextual()) {
      throw invalid(field + (json.hasNonNull(field) ? " must be a string." : " is required."));
    }
    String value = json.path(field).textValue();
    if (value.length() > maxBytes || Text.utf8Length(value) > maxBytes) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE, field + " is longer than its limit of " + maxBytes / 1024 + " KiB.");
    }
    return Checks.withoutNul(field, value);
  }

  int positive(String field, int ifAbsent) {
    if (!json.hasNonNull(field)) {
      return ifAbsent;
    }
    JsonNode value = json.path(field);
    if (!value.canConvertToExactIntegral() || !value.canConvertToInt() || value.intValue() < 1) {
      throw invalid(field + " must be a whole number from 1 to " + Integer.MAX_VALUE + ".");
    }
    return value.intValue();
  }

  boolean flag(String field) {
    if (json.hasNonNull(field) && !json.path(field).isBoolean()) {
      throw invalid(field + " must be true or false.");
    }
    return json.path(field).booleanValue();
  }

  static OffstageException invalid(String detail) {
    return new OffstageException(ErrorCode.INVALID_REQUEST, detail);
  }
}

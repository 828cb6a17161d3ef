package dev.offstage.internal.util;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Refuses a caller's value by the name of its field. Only a variable's name is ever quoted. */
public final class Checks {
  public static final int KIB = 1024;
  public static final int MIB = 1024 * KIB;

  private static final int MAX_VARIABLES = 2000;

  private Checks() {}

  public static OffstageException invalid(String detail) {
    return new OffstageException(ErrorCode.INVALID_REQUEST, detail);
  }

  /** For callers whom no nullness checker has stopped. */
  public static <T> T notNull(String field, @Nullable T value) {
    if (value == null) {
      throw invalid(field + " must not be null.");
    }
    return value;
  }

  public static void count(String field, int count, int max) {
    if (count > max) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE, field + " has " + count + " entries; the limit is " + max + ".");
    }
  }

  public static void size(String field, long bytes, int maxBytes) {
    if (bytes > maxBytes) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE, field + " has " + bytes + " bytes; the limit is " + maxBytes + ".");
    }
  }

  /** Text that UTF-8 can carry unchanged, in at most {@code maxBytes}. */
  public static String text(String field, String value, int maxBytes) {
    size(field, Text.utf8Length(notNull(field, value)), maxBytes);
    if (value.codePoints().anyMatch(c -> c <= 0xFFFF && Character.isSurrogate((char) c))) {
      throw invalid(field + " holds half of a surrogate pair, which is no character.");
    }
    return value;
  }

  /** A name or a path: not empty, and without control characters. */
  public static String line(String field, String value, int maxBytes) {
    text(field, value, maxBytes);
    if (value.isBlank() || value.chars().anyMatch(Character::isISOControl)) {
      throw invalid(field + " must be one line of text, and not empty.");
    }
    size(field, Text.jsonLength(value), maxBytes);
    return value;
  }

  /** Text for a shell or a file system, which would drop a NUL or stop at it. */
  public static String withoutNul(String field, String value) {
    if (notNull(field, value).indexOf('\0') >= 0) {
      throw invalid(field + " must not hold a NUL character.");
    }
    return value;
  }

  public static long range(String field, long value, long min, long max) {
    if (value < min || value > max) {
      throw invalid(field + " must be from " + min + " to " + max + ", not " + value + ".");
    }
    return value;
  }

  public static Map<String, String> variables(String field, Map<String, String> variables) {
    if (notNull(field, variables).size() > MAX_VARIABLES) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE, field + " has more than " + MAX_VARIABLES + " variables.");
    }
    long total = 0;
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      String name = variable.getKey();
      if (name.length() > 256 || !Shell.isIdentifier(name)) {
        // What follows an equals sign may be a secret that was put in the wrong place.
        throw invalid(
            field
                + " has the name "
                + Text.quoted(name.replaceFirst("(?s)=.*", "=..."))
                + ", which is no shell identifier of up to 256 letters, digits and underscores.");
      }
      String value = text(field + "." + name, variable.getValue(), 64 * KIB);
      if (value.indexOf('\0') >= 0) {
        throw invalid(field + "." + name + " holds a NUL, which no variable can.");
      }
      total += Text.utf8Length(value);
    }
    size(field, total, MIB);
    return Map.copyOf(variables);
  }
}

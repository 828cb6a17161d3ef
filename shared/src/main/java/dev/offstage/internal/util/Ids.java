package dev.offstage.internal.util;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import java.util.UUID;
import java.util.regex.Pattern;

/** Ids name files and sandboxes, so their alphabet is safe in a path, a URL and a shell word. */
public final class Ids {
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,79}");

  private Ids() {}

  /** From {@code SecureRandom}, which stays unique across SnapStart restores. */
  public static String random() {
    return UUID.randomUUID().toString();
  }

  public static boolean isValid(String id) {
    return ID.matcher(id).matches();
  }

  /** Returns {@code id}, or refuses it under the name of its field. */
  public static String require(String field, String id) {
    if (!isValid(Checks.notNull(field, id))) {
      throw new OffstageException(
          ErrorCode.INVALID_REQUEST, field + " " + Text.quoted(id) + " must match " + ID + ".");
    }
    return id;
  }
}

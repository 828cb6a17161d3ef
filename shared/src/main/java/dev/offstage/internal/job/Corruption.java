package dev.offstage.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An agent can rewrite any file in its sandbox, so each is checked as it is read. */
public final class Corruption {
  /** The version of every file under a session's folder. */
  public static final int FORMAT_VERSION = 1;

  private Corruption() {}

  public static OffstageException in(String file) {
    return new OffstageException(
        ErrorCode.SESSION_CORRUPT,
        "The session's "
            + file
            + " is missing or damaged. Delete the session and start a new one.");
  }

  /** The file as a JSON object of our format version. */
  public static JsonNode requireJson(String file, @Nullable String text) {
    try {
      JsonNode json = Json.parse(text == null ? "" : text);
      requireVersion(file, json.path("version").asText());
      return json;
    } catch (IOException e) {
      throw in(file);
    }
  }

  static void requireVersion(String file, String version) {
    if (version.equals(Integer.toString(FORMAT_VERSION))) {
      return;
    }
    if (!version.matches("[1-9][0-9]{0,8}")) {
      throw in(file);
    }
    throw new OffstageException(
        ErrorCode.SESSION_CORRUPT,
        "The session's "
            + file
            + " has format version "
            + version
            + ", which is newer than this release reads. Upgrade Offstage, or delete the session.");
  }
}

package dev.offstage.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import java.util.List;

/**
 * What has changed since a session began. Applied to the folder as it was then, the patch gives the
 * folder as it is now, less ignored files and what {@link #omitted} names. Immutable; accessors
 * will be added.
 */
public final class Changes {
  private final ReplyFields fields;

  private Changes(JsonNode json) {
    fields = new ReplyFields(json);
  }

  /**
   * Reads the reply of the diff route.
   *
   * @throws OffstageException {@code invalid_request} if it is no object
   */
  public static Changes fromJson(JsonNode json) {
    return new Changes(json);
  }

  /** A patch that {@code git apply} takes. Empty if nothing changed, or if it is truncated. */
  public String diff() {
    return fields.path("diff").asText();
  }

  /** Whether the patch was too large to give. {@link #largest} then says why. */
  public boolean truncated() {
    return fields.path("truncated").asBoolean();
  }

  /** The changes that the patch lacks. */
  public List<Omission> omitted() {
    return omittedIn(fields);
  }

  /** If the patch is truncated, the top-level entries that add most to it, largest first. */
  public List<Size> largest() {
    return fields.path("largest").valueStream().map(Size::new).toList();
  }

  /** The names of the secret values that the patch holds. */
  public List<String> secrets() {
    return fields.path("secrets").valueStream().map(JsonNode::asText).toList();
  }

  /** All of it, as the route gives it. */
  public ObjectNode toJson() {
    return fields.toJson();
  }

  static List<Omission> omittedIn(ReplyFields fields) {
    return fields.path("omitted").valueStream().map(Omission::new).toList();
  }

  /** A file that has changed and is not in the patch, or a folder that holds such files. */
  public static final class Omission {
    private final String path;
    private final String reason;

    private Omission(JsonNode json) {
      path = json.path("path").asText();
      reason = json.path("reason").asText();
    }

    /** From the top of the repository, as the patch's paths are. */
    public String path() {
      return path;
    }

    /** A word such as {@code excluded}, {@code submodule} or {@code lfs}. More will be added. */
    public String reason() {
      return reason;
    }

    @Override
    public String toString() {
      return path + " (" + reason + ")";
    }
  }

  /** How much a top-level file or folder adds to the patch. */
  public static final class Size {
    private final String path;
    private final long bytes;

    private Size(JsonNode json) {
      path = json.path("path").asText();
      bytes = json.path("bytes").asLong();
    }

    public String path() {
      return path;
    }

    /** An estimate. */
    public long bytes() {
      return bytes;
    }

    @Override
    public String toString() {
      return path + " (" + bytes + " bytes)";
    }
  }
}

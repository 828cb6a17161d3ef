package dev.offstage.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file to write inside {@code cwd} before a turn starts. Immutable. It is no part of the diff
 * unless the agent changes it. An image is also shown to the model.
 */
public final class TurnFile {
  private final String path;
  private final byte[] content;

  private TurnFile(String path, byte[] content) {
    this.path = inside(path);
    this.content = content;
  }

  /**
   * A text file, in UTF-8.
   *
   * @throws OffstageException {@code invalid_request} if the path leads out of {@code cwd}, or into
   *     {@code .git}
   */
  public static TurnFile ofText(String path, String text) {
    return new TurnFile(path, Checks.text("files.text", text, 4 * Checks.MIB).getBytes(UTF_8));
  }

  /**
   * A file of any kind.
   *
   * @throws OffstageException {@code invalid_request} if the path leads out of {@code cwd}, or into
   *     {@code .git}
   */
  public static TurnFile ofBytes(String path, byte[] content) {
    return new TurnFile(path, Checks.notNull("content", content).clone());
  }

  /** Relative to {@code cwd}, with no {@code .} or {@code ..} in it. */
  public String path() {
    return path;
  }

  public byte[] content() {
    return content.clone();
  }

  /** The media type if the content is a PNG, JPEG, GIF or WebP image, whatever its name. */
  public @Nullable String imageType() {
    String start = new String(content, 0, Math.min(content.length, 12), ISO_8859_1);
    if (start.startsWith("\211PNG\r\n")) {
      return "image/png";
    } else if (start.startsWith("\377\330\377")) {
      return "image/jpeg";
    } else if (start.startsWith("GIF87a") || start.startsWith("GIF89a")) {
      return "image/gif";
    }
    return start.startsWith("RIFF") && start.endsWith("WEBP") ? "image/webp" : null;
  }

  int size() {
    return content.length;
  }

  private static String inside(String path) {
    Checks.line("files.path", path, Checks.KIB);
    List<String> names =
        Stream.of(path.split("/", -1))
            .filter(name -> !name.isEmpty() && !name.equals("."))
            .toList();
    if (path.startsWith("/") || path.endsWith("/") || names.isEmpty() || names.contains("..")) {
      throw Checks.invalid(
          "files.path "
              + Text.quoted(path)
              + " must name a file inside cwd: relative, and with no \"..\".");
    }
    if (names.stream().anyMatch(".git"::equalsIgnoreCase)) {
      throw Checks.invalid(
          "files.path " + Text.quoted(path) + " is inside .git, which is git's own.");
    }
    return String.join("/", names);
  }
}

package dev.offstage.internal.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * Converts between text and paths as UTF-8. The JVM does so by its locale, and under a container's
 * usual C locale it knows only ASCII. A path's URI holds its bytes in any locale.
 */
public final class Utf8Paths {
  private Utf8Paths() {}

  /** As {@link Path#resolve(String)}, but always absolute. */
  public static Path resolve(Path folder, String path) {
    Checks.withoutNul("path", path);
    String whole = path.startsWith("/") ? path : text(folder) + "/" + path;
    StringBuilder uri = new StringBuilder("file://");
    for (byte b : whole.replaceAll("/+", "/").getBytes(UTF_8)) {
      uri.append(b == '/' ? "/" : "%" + HexFormat.of().toHexDigits(b));
    }
    return Path.of(URI.create(uri.toString()));
  }

  /** The path from the root. */
  public static String text(Path path) {
    return path.toUri().getPath().replaceFirst("(?<=.)/\\z", "");
  }
}

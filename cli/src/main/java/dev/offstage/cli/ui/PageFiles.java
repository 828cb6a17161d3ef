package dev.offstage.cli.ui;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the page's files in the jar, and nothing else that is in it. */
final class PageFiles {
  private static final Pattern FILE = Pattern.compile("/([a-z][a-z.-]*\\.(html|css|js|svg))");

  private static final Map<String, String> LIBRARIES =
      Map.of("marked.esm.js", "/META-INF/resources/webjars/marked/18.1.3/lib/marked.esm.js");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  record Content(String type, URL source) {
    byte[] read() throws IOException {
      try (InputStream in = source.openStream()) {
        return in.readAllBytes();
      }
    }
  }

  private PageFiles() {}

  static Optional<Content> find(String rawPath) {
    Matcher file = FILE.matcher(rawPath.equals("/") ? "/index.html" : rawPath);
    if (!file.matches()) {
      return Optional.empty();
    }
    String name = file.group(1);
    String type = Objects.requireNonNull(TYPES.get(file.group(2))) + "; charset=utf-8";
    return Optional.ofNullable(PageFiles.class.getResource(LIBRARIES.getOrDefault(name, name)))
        .map(source -> new Content(type, source));
  }
}

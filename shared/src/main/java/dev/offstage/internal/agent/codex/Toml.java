package dev.offstage.internal.agent.codex;

import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;

/** The little TOML that Codex's settings need. */
final class Toml {
  private Toml() {}

  /** JSON's would not do: TOML refuses escaped surrogates and a bare DEL. */
  static String string(String text) {
    StringBuilder toml = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        toml.append("\\n");
      } else if (c == '"' || c == '\\') {
        toml.append('\\').append(c);
      } else if (Character.isISOControl(c)) {
        toml.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        toml.append(c);
      }
    }
    return toml.append('"').toString();
  }

  static String table(Map<String, String> strings) {
    return strings.entrySet().stream()
        .map(entry -> string(entry.getKey()) + " = " + string(entry.getValue()))
        .collect(Collectors.joining(", ", "{ ", " }"));
  }
}

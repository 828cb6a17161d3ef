package dev.offstage.internal.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.regex.Pattern;

/** JSON cannot carry text that is not UTF-8, but it can carry git's binary form of the change. */
final class LegacyText {
  private static final int MAX_ATTRIBUTE_BYTES = 120 * 1024;

  /** Git has no binary form for the target of a link. */
  private static final Pattern LINK = Pattern.compile("(?m)^(index \\S+|\\w+ file mode) 120000$");

  private LegacyText() {}

  static boolean isIn(byte[] bytes) {
    return !Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
  }

  /** Lines of gitattributes for each file whose part of the patch is not UTF-8. */
  static String attributes(byte[] patch) {
    StringBuilder files = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (String part : new String(patch, ISO_8859_1).split("\n(?=diff --git )", -1)) {
      if (isIn(part.getBytes(ISO_8859_1))) {
        String heading = part.split("\n@@", 2)[0];
        boolean link = LINK.matcher(heading).find();
        heading
            .lines()
            .filter(line -> line.matches("(--- \"?a|\\+\\+\\+ \"?b)/.*"))
            .map(line -> pattern(line.substring("--- ".length())))
            .distinct()
            .forEach(
                path ->
                    (link ? links : files)
                        .append(path + (link ? " offstage-unnameable\n" : " -diff\n")));
      }
    }
    return (files.length() + links.length() > MAX_ATTRIBUTE_BYTES ? "* -diff\n" : files.toString())
        + links;
  }

  /** Attributes take git's own quoting. A wildcard in a name becomes "any one character". */
  private static String pattern(String name) {
    String path =
        name.startsWith("\"")
            ? name.substring("\"a".length(), name.lastIndexOf('"'))
            : name.substring("a".length()).replace("\t", "");
    return '"' + path.replaceAll("\\\\\\\\|[*\\[]", "?") + '"';
  }
}

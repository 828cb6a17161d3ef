package dev.offstage.internal.git;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What {@code report.sh} printed. */
final class ChangeReport {
  private static final String BEGINNING = "changes:\n";
  private static final String PATCH = "\npatch:\n";
  private static final String END = "end:";
  private static final Pattern ESCAPE = Pattern.compile("\\\\([0-7]{3}|.)");
  private static final int MAX_PATH_BYTES = 1000;

  private final Map<String, String> facts = new HashMap<>();
  private final ArrayNode omitted = Json.array();
  private final ArrayNode largest = Json.array();
  private final byte @Nullable [] patch;

  ChangeReport(String output) {
    int beginning = output.indexOf(BEGINNING);
    int end = output.lastIndexOf(END);
    if (beginning < 0 || end < beginning) {
      throw damaged(null);
    }
    int patchAt = output.indexOf(PATCH, beginning);
    try {
      output.substring(0, patchAt < 0 ? end : patchAt).lines().forEach(this::read);
      patch =
          patchAt < 0
              ? null
              : Base64.getMimeDecoder().decode(output.substring(patchAt + PATCH.length(), end));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw damaged(e);
    }
  }

  /** Null if it is too large. */
  byte @Nullable [] patch() {
    return patch;
  }

  /** The value of a line of two fields; empty if there is none. */
  String fact(String name) {
    return facts.getOrDefault(name, "");
  }

  ArrayNode omitted() {
    return omitted;
  }

  ArrayNode largest() {
    return largest;
  }

  private void read(String line) {
    String[] fields = line.split("\t", 3);
    if (fields.length == 2) {
      facts.put(fields[0], fields[1]);
    } else if (fields[0].equals("omitted")) {
      omitted.addObject().put("path", unquoted(fields[2])).put("reason", fields[1]);
    } else if (fields[0].equals("largest")) {
      largest.addObject().put("path", unquoted(fields[2])).put("bytes", Long.parseLong(fields[1]));
    }
  }

  /** Only ASCII is escaped, so each escape is one character. */
  private static String unquoted(String path) {
    String plain =
        ESCAPE
            .matcher(path)
            .replaceAll(escape -> Matcher.quoteReplacement(meaning(escape.group(1))));
    return Text.cut(plain, MAX_PATH_BYTES);
  }

  private static String meaning(String escape) {
    if (escape.length() == 3) {
      return Character.toString(Integer.parseInt(escape, 8));
    }
    int control = "abtnvfr".indexOf(escape);
    return control < 0 ? escape : Character.toString(7 + control);
  }

  private static OffstageException damaged(@Nullable Exception cause) {
    return new OffstageException(
        ErrorCode.UPSTREAM_UNAVAILABLE, "The diff arrived damaged. Try again.", cause);
  }
}

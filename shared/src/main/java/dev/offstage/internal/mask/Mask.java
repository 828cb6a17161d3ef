package dev.offstage.internal.mask;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.mask.Finder.Found;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The secret values that a session has been given, in a form that only recognises them. */
public final class Mask {
  public static final Mask NONE = new Mask(new Salt(""), List.of());

  /** Room for about a thousand values. It comes back with every poll. */
  public static final int MAX_STORED_BYTES = 60_000;

  static final int SHORTEST_VALUE = 12;

  private static final int ENVELOPE_BYTES = 100;
  private static final List<String> SECRET_WORDS =
      List.of("KEY", "TOKEN", "SECRET", "PASSWORD", "CREDENTIAL");

  private final Salt salt;

  /** Newest first. */
  private final List<Mark> marks;

  private final Finder finder;

  private Mask(Salt salt, List<Mark> marks) {
    this.salt = salt;
    this.marks = marks;
    this.finder = new Finder(salt, marks);
  }

  /**
   * Adds the secret values among {@code variables}. Past the limit, the oldest are forgotten.
   *
   * @param alsoSecret the variables that are secret whatever their names
   * @throws OffstageException {@code too_large} if these values alone pass the limit
   */
  public Mask with(Map<String, String> variables, Set<String> alsoSecret) {
    Map<String, String> values = new TreeMap<>(variables);
    values.entrySet().removeIf(v -> !isSecret(v.getKey(), v.getValue(), alsoSecret));
    if (values.isEmpty()) {
      return this;
    }
    Salt kept = isEmpty() ? Salt.random() : salt;
    List<Mark> all = new ArrayList<>();
    values.forEach(
        (name, value) -> {
          addIfNew(Mark.of(name, bare(value), kept), all);
          addIfNew(Mark.of(name, asInJson(bare(value)), kept), all);
        });
    if (countThatFits(all) < all.size()) {
      throw new OffstageException(
          ErrorCode.TOO_LARGE,
          "The variables hold %s secret values, which is more than can be masked. Give fewer."
              .formatted(values.size()));
    }
    marks.forEach(mark -> addIfNew(mark, all));
    return new Mask(kept, List.copyOf(all.subList(0, countThatFits(all))));
  }

  public boolean isEmpty() {
    return marks.isEmpty();
  }

  /** The text with {@code [masked NAME]} in place of each value. */
  public String apply(String text) {
    Found found = isEmpty() ? null : finder.next(text, 0, true);
    if (found == null) {
      return text;
    }
    StringBuilder masked = new StringBuilder();
    int from = 0;
    for (; found != null; found = finder.next(text, from, true)) {
      masked.append(text, from, found.start()).append(label(found));
      from = found.end();
    }
    return masked.append(text, from, text.length()).toString();
  }

  /** Masks every string, the names of fields too. A number that is a value becomes a string. */
  public JsonNode apply(JsonNode value) {
    if (isEmpty()) {
      return value;
    }
    if (value.isObject()) {
      ObjectNode object = Json.object();
      value
          .properties()
          .forEach(field -> object.set(apply(field.getKey()), apply(field.getValue())));
      return object;
    }
    if (value.isArray()) {
      ArrayNode array = Json.array();
      value.forEach(element -> array.add(apply(element)));
      return array;
    }
    String masked = apply(value.asText());
    return masked.equals(value.asText()) ? value : TextNode.valueOf(masked);
  }

  /** Like {@link #apply(String)}, less an ending that more text might turn into a value. */
  public String applyToUnfinished(String text) {
    return isEmpty() ? text : Holdback.NONE.feed(this, text).text();
  }

  /** The names of the values that a git patch holds, in order. */
  public List<String> namesInPatch(String patch) {
    Set<String> names = new TreeSet<>();
    for (String text : isEmpty() ? List.<String>of() : PatchTexts.of(patch)) {
      for (Found at = finder.next(text, 0, true);
          at != null;
          at = finder.next(text, at.end(), true)) {
        names.add(String.valueOf(at.name()));
      }
    }
    return List.copyOf(names);
  }

  /** One line of JSON, or nothing if there is no value. */
  public String toStored() {
    if (isEmpty()) {
      return "";
    }
    ObjectNode json = Json.object().put("version", Corruption.FORMAT_VERSION);
    ArrayNode list = json.put("salt", salt.text()).putArray("marks");
    marks.forEach(mark -> list.add(mark.toJson()));
    return Json.text(json);
  }

  /** Throws {@code session_corrupt} if it is damaged: carrying on would show the values. */
  public static Mask fromStored(String stored) {
    if (stored.isBlank()) {
      return NONE;
    }
    JsonNode json = Corruption.requireJson("turn record", stored);
    try {
      List<Mark> marks = json.path("marks").valueStream().map(Mark::fromJson).toList();
      return new Mask(new Salt(json.path("salt").asText()), marks);
    } catch (IllegalArgumentException e) {
      throw Corruption.in("turn record");
    }
  }

  Salt salt() {
    return salt;
  }

  Finder finder() {
    return finder;
  }

  static String label(Found found) {
    return "[masked " + found.name() + "]";
  }

  private static boolean isSecret(String name, String value, Set<String> alsoSecret) {
    String capitals = name.toUpperCase(Locale.ROOT);
    return value.length() >= SHORTEST_VALUE
        && !value.isBlank()
        && (alsoSecret.contains(name) || SECRET_WORDS.stream().anyMatch(capitals::contains));
  }

  /** A pasted key often ends in a line break, which programs drop. */
  private static String bare(String value) {
    return value.strip().length() < SHORTEST_VALUE ? value : value.strip();
  }

  /** Tools often print JSON, in which a value's quotes and line breaks are spelled otherwise. */
  private static String asInJson(String value) {
    String quoted = Json.text(TextNode.valueOf(value));
    return quoted.substring(1, quoted.length() - 1);
  }

  private static void addIfNew(Mark mark, List<Mark> marks) {
    if (marks.stream().noneMatch(mark::isOfSameValueAs)) {
      marks.add(mark);
    }
  }

  private static int countThatFits(List<Mark> marks) {
    int bytes = ENVELOPE_BYTES;
    for (int i = 0; i < marks.size(); i++) {
      bytes += Json.bytes(marks.get(i).toJson()).length + ",".length();
      if (bytes > MAX_STORED_BYTES) {
        return i;
      }
    }
    return marks.size();
  }
}

package dev.offstage.internal.schema;

import dev.offstage.internal.util.Text;
import java.util.List;

/** Words the library's errors for a person or a model, each behind the field that it is about. */
final class Faults {
  private static final int MAX_SHOWN = 5;

  private Faults() {}

  static String describe(List<dev.harrel.jsonschema.Error> errors) {
    List<String> faults = errors.stream().limit(1000).map(Faults::describe).distinct().toList();
    String shown = String.join("; ", faults.subList(0, Math.min(MAX_SHOWN, faults.size())));
    return shown + (faults.size() > MAX_SHOWN ? "; and more." : ".");
  }

  /** A JSON pointer, such as {@code /items/0/price}. */
  static String place(String pointer) {
    return pointer.isEmpty() ? "the top level" : Text.cut(pointer, 200);
  }

  private static String describe(dev.harrel.jsonschema.Error error) {
    // Only the schema `false` has no keyword.
    String fault =
        error.getKeyword() == null ? "No such field or item is allowed" : error.getError();
    return "at " + place(error.getInstanceLocation()) + ": " + shorten(fault);
  }

  /** The library puts a value first and the rule that it breaks last, so both ends are kept. */
  private static String shorten(String fault) {
    if (fault.codePointCount(0, fault.length()) <= 300) {
      return fault;
    }
    return fault.substring(0, fault.offsetByCodePoints(0, 200))
        + "..."
        + fault.substring(fault.offsetByCodePoints(fault.length(), -100));
  }
}

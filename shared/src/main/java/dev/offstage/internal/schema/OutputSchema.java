package dev.offstage.internal.schema;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks a caller's schema, asks a model to follow it, and holds the answer against it. */
public final class OutputSchema {
  public static final int MAX_BYTES = 64 * Checks.KIB;

  /** A pattern such as {@code (a|b)*} takes a few frames for each character. */
  private static final long STACK_BYTES = 64L * Checks.MIB;

  /** The validated value, or why there is none. Exactly one of the two is null. */
  public record Reading(@Nullable JsonNode value, @Nullable String error) {
    private static Reading failed(String error) {
      return new Reading(null, error);
    }
  }

  private OutputSchema() {}

  /** Refuses a schema that no answer could be held against, as too large or as invalid. */
  public static void check(JsonNode schema) {
    if (!schema.isObject()) {
      throw Checks.invalid("outputSchema must be a JSON object.");
    }
    try {
      new Allowance().spendOn(schema);
      Checks.size("outputSchema", Json.bytes(schema).length, MAX_BYTES);
      onDeepStack(() -> new CompiledSchema(schema).checkEveryPart());
    } catch (UnusableSchemaException e) {
      throw Checks.invalid("outputSchema cannot be used: " + e.getMessage());
    }
  }

  /** What to add to the prompt of an agent that takes no schema by itself. */
  public static String instruction(JsonNode schema) {
    return "When the work is done, give as your final message one JSON value that is valid against"
        + " this JSON Schema, and no other text:\n\n"
        + Json.text(schema);
  }

  /** Finds the value in an agent's final message, and validates it. */
  public static Reading read(JsonNode schema, String text) {
    return guarded(() -> choose(new CompiledSchema(schema), Candidates.in(text)));
  }

  /** Validates a value that a CLI gave apart from its text. */
  public static Reading validate(JsonNode schema, JsonNode value) {
    return guarded(() -> judge(new CompiledSchema(schema), value));
  }

  private static Reading choose(CompiledSchema schema, List<String> candidates) {
    List<String> rejected = new ArrayList<>();
    List<Reading> failures = new ArrayList<>();
    for (String candidate : candidates) {
      Reading reading = judge(schema, candidate);
      JsonNode value = reading.value();
      if (value != null) {
        // A valid draft must not stand in for the wrong answer that took its place.
        for (int i = 0; i < rejected.size(); i++) {
          if (sharesField(value, rejected.get(i))) {
            return failures.get(i);
          }
        }
        return reading;
      }
      rejected.add(candidate);
      failures.add(reading);
    }
    if (rejected.isEmpty()) {
      return Reading.failed("The answer holds no JSON value.");
    }
    // The longest is the attempt; a short one is more likely an aside, such as "[1]".
    int longest = 0;
    for (int i = 1; i < rejected.size(); i++) {
      longest = rejected.get(i).length() > rejected.get(longest).length() ? i : longest;
    }
    return failures.get(longest);
  }

  private static boolean sharesField(JsonNode value, String other) {
    JsonNode object = value.isArray() ? value.path(0) : value;
    return object.properties().stream()
        .limit(100)
        .anyMatch(field -> other.contains('"' + field.getKey() + '"'));
  }

  private static Reading judge(CompiledSchema schema, String candidate) {
    try {
      return judge(schema, Json.parse(candidate));
    } catch (IOException e) {
      String cause = e instanceof JsonProcessingException json ? json.getOriginalMessage() : "";
      return Reading.failed("The answer is not valid JSON: " + Text.cut(cause, 200));
    }
  }

  private static Reading judge(CompiledSchema schema, JsonNode value) {
    return schema
        .faultsOf(value)
        .map(faults -> Reading.failed("The answer does not match outputSchema: " + faults))
        .orElse(new Reading(value, null));
  }

  private static Reading guarded(Supplier<Reading> work) {
    try {
      return onDeepStack(work);
    } catch (UnusableSchemaException e) {
      return Reading.failed("The answer could not be held against outputSchema: " + e.getMessage());
    }
  }

  /** On a stack of its own, the result does not depend on how deep the caller's is. */
  private static <T> T onDeepStack(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(
              work, task -> new Thread(null, task, "offstage-schema", STACK_BYTES).start())
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}

package dev.offstage.internal.schema;

import dev.harrel.jsonschema.EvaluationContext;
import dev.harrel.jsonschema.Evaluator;
import dev.harrel.jsonschema.EvaluatorFactory;
import dev.harrel.jsonschema.JsonNode;
import dev.harrel.jsonschema.SchemaParsingContext;
import dev.harrel.jsonschema.SimpleType;
import dev.offstage.internal.util.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The library's own keywords, each made to pay for its work and to notice an endless loop. */
final class BoundedKeywords implements EvaluatorFactory {
  static final Set<String> REFERENCES = Set.of("$ref", "$dynamicRef", "$recursiveRef");

  private static final Set<String> COMPARING = Set.of("const", "enum", "uniqueItems");
  private static final int STEPS_PER_KEYWORD = 30;
  private static final int STEPS_PER_CHILD = 3;

  /** These decide nothing, and the library would keep a note of each, with its whole path. */
  private static final Set<String> NOTES =
      Set.of("title", "description", "format", "$comment", "$id", "$schema", "$dynamicAnchor");

  private final Allowance allowance;
  private final Map<String, BoundedPattern> patterns = new HashMap<>();

  /** The library builds, for each keyword, a path through the references that led to it. */
  private long pathLength;

  BoundedKeywords(Allowance allowance) {
    this.allowance = allowance;
  }

  @Override
  public Optional<Evaluator> create(SchemaParsingContext context, String keyword, JsonNode value) {
    EvaluatorFactory library = context.getDialect().getEvaluatorFactory();
    Optional<Evaluator> evaluator;
    if (NOTES.contains(keyword)) {
      evaluator = Optional.empty();
    } else if (keyword.equals("pattern") && value.isString()) {
      evaluator = Optional.of((c, node) -> match(value.asString(), node));
    } else if (keyword.equals("patternProperties") && value.isObject()) {
      evaluator = patternProperties(library, context, value);
    } else {
      evaluator = library.create(context, keyword, value);
    }
    return evaluator.map(inner -> new Counted(inner, keyword, value));
  }

  BoundedPattern compile(String source) {
    return patterns.computeIfAbsent(source, BoundedPattern::new);
  }

  private Evaluator.Result match(String source, JsonNode node) {
    String place = Faults.place(node.getJsonPointer());
    if (!node.isString() || compile(source).isFoundIn(node.asString(), place, allowance)) {
      return Evaluator.Result.success();
    }
    return Evaluator.Result.failure("Value does not match the pattern " + Text.cut(source, 100));
  }

  /** The library's matching cannot be counted, so each match is first tried where it can. */
  private Optional<Evaluator> patternProperties(
      EvaluatorFactory library, SchemaParsingContext context, JsonNode value) {
    List<BoundedPattern> all = new ArrayList<>();
    Map<String, JsonNode> translated = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : value.asObject().entrySet()) {
      BoundedPattern pattern = compile(entry.getKey());
      all.add(pattern);
      translated.put(pattern.translated(), entry.getValue());
    }
    return library
        .create(context, "patternProperties", new Renamed(value.getJsonPointer(), translated))
        .map(
            inner ->
                (c, node) -> {
                  if (node.isObject()) {
                    String place = "a name in " + Faults.place(node.getJsonPointer());
                    for (String name : node.asObject().keySet()) {
                      all.forEach(pattern -> pattern.isFoundIn(name, place, allowance));
                    }
                  }
                  return inner.evaluate(c, node);
                });
  }

  /** What it costs to look at a value, or with {@code whole} to compare all that it holds. */
  private static long cost(JsonNode node, boolean whole) {
    if (node.isString()) {
      return node.asString().length() / 16;
    }
    if (node.isNumber()) {
      long digits = (long) node.asNumber().precision() + Math.abs(node.asNumber().scale());
      return digits * digits / 16;
    }
    Collection<JsonNode> children =
        node.isObject() ? node.asObject().values() : node.isArray() ? node.asArray() : List.of();
    return (long) STEPS_PER_CHILD * children.size()
        + (whole ? children.stream().mapToLong(child -> cost(child, true)).sum() : 0);
  }

  private final class Counted implements Evaluator {
    private final Evaluator inner;
    private final String place;
    private final boolean refers;
    private final boolean compares;
    private final long steps;
    private final Set<JsonNode> atWorkOn = Collections.newSetFromMap(new IdentityHashMap<>(2));

    Counted(Evaluator inner, String keyword, JsonNode value) {
      this.inner = inner;
      place = value.getJsonPointer();
      refers = REFERENCES.contains(keyword);
      compares = COMPARING.contains(keyword);
      steps = STEPS_PER_KEYWORD + place.length() / 8 + cost(value, false);
    }

    @Override
    public Result evaluate(EvaluationContext context, JsonNode node) {
      if (!atWorkOn.add(node)) {
        throw new UnusableSchemaException(
            "it recurses without end, at " + Faults.place(place) + ".");
      }
      allowance.spend(steps + pathLength / 8 + cost(node, compares));
      long before = pathLength;
      pathLength += refers ? place.length() : 0;
      Result result = inner.evaluate(context, node);
      pathLength = before;
      atWorkOn.remove(node);
      return result;
    }

    @Override
    public int getOrder() {
      return inner.getOrder();
    }
  }

  /** An object whose values keep the places that they have in the schema, under other names. */
  private record Renamed(String pointer, Map<String, JsonNode> asObject) implements JsonNode {
    @Override
    public String getJsonPointer() {
      return pointer;
    }

    @Override
    public SimpleType getNodeType() {
      return SimpleType.OBJECT;
    }

    @Override
    public boolean asBoolean() {
      throw new UnsupportedOperationException();
    }

    @Override
    public String asString() {
      throw new UnsupportedOperationException();
    }

    @Override
    public BigInteger asInteger() {
      throw new UnsupportedOperationException();
    }

    @Override
    public BigDecimal asNumber() {
      throw new UnsupportedOperationException();
    }

    @Override
    public List<JsonNode> asArray() {
      throw new UnsupportedOperationException();
    }
  }
}

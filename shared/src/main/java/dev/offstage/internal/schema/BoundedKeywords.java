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
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The library's own keywords, each made to pay for its work and to notice an endless loop. */
final class BoundedKeywords implements EvaluatorFactory {
  private static final int STEPS_PER_KEYWORD = 30;
  private static final int STEPS_PER_CHILD = 5;

  private final Allowance allowance;
  private final Map<String, BoundedPattern> patterns = new HashMap<>();

  /** The library builds, for each keyword, the path of all those that led to it. */
  private long pathLength;

  BoundedKeywords(Allowance allowance) {
    this.allowance = allowance;
  }

  @Override
  public Optional<Evaluator> create(SchemaParsingContext context, String keyword, JsonNode value) {
    EvaluatorFactory library = context.getDialect().getEvaluatorFactory();
    Optional<Evaluator> evaluator;
    if (keyword.equals("pattern") && value.isString()) {
      evaluator = Optional.of((c, node) -> match(value.asString(), node));
    } else if (keyword.equals("patternProperties") && value.isObject()) {
      evaluator = patternProperties(library, context, value);
    } else {
      evaluator = library.create(context, keyword, value);
    }
    return evaluator.map(inner -> new Counted(inner, value));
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

  private static long size(JsonNode node) {
    if (node.isString()) {
      return node.asString().length() / 16;
    }
    int children = node.isArray() ? node.asArray().size() : 0;
    return (long) STEPS_PER_CHILD * (node.isObject() ? node.asObject().size() : children);
  }

  private final class Counted implements Evaluator {
    private final Evaluator inner;
    private final JsonNode keyword;
    private final Set<JsonNode> atWorkOn = Collections.newSetFromMap(new IdentityHashMap<>(2));

    Counted(Evaluator inner, JsonNode keyword) {
      this.inner = inner;
      this.keyword = keyword;
    }

    @Override
    public Result evaluate(EvaluationContext context, JsonNode node) {
      if (!atWorkOn.add(node)) {
        throw new UnusableSchemaException(
            "it recurses without end, at " + Faults.place(keyword.getJsonPointer()) + ".");
      }
      pathLength += keyword.getJsonPointer().length();
      allowance.spend(
          STEPS_PER_KEYWORD + pathLength / 4 + size(node) + size(keyword), Allowance.TOO_MUCH);
      Result result = inner.evaluate(context, node);
      pathLength -= keyword.getJsonPointer().length();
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

package dev.offstage.internal.route;

import static dev.offstage.internal.util.Checks.invalid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A request's fields by type. {@code null} means absent, and a wrong type is refused by name. */
public final class RequestFields {
  private final ObjectNode object;
  private final String prefix;

  public RequestFields(ObjectNode object) {
    this(object, "");
  }

  private RequestFields(ObjectNode object, String prefix) {
    this.object = object;
    this.prefix = prefix;
  }

  public boolean has(String name) {
    return object.hasNonNull(name);
  }

  /** Like {@link #has}, but an empty list or object, as generated clients send, does not count. */
  public boolean hasContent(String name) {
    return has(name) && !(object.path(name).isContainerNode() && object.path(name).isEmpty());
  }

  /** These fields, with a value for one that is absent. */
  public RequestFields withDefault(String name, String value) {
    return has(name)
        ? this
        : new RequestFields(Json.object().<ObjectNode>setAll(object).put(name, value), prefix);
  }

  public RequestFields with(String name, int value) {
    return new RequestFields(Json.object().<ObjectNode>setAll(object).put(name, value), prefix);
  }

  public Optional<String> text(String name) {
    return get(name, JsonNode::isTextual, "text").map(JsonNode::asText);
  }

  public String requiredText(String name) {
    return text(name).orElseThrow(() -> missing(name));
  }

  public Optional<String> id(String name) {
    return text(name).map(id -> Ids.require(prefix + name, id));
  }

  public String sessionId() {
    return id("sessionId").orElseThrow(() -> missing("sessionId", "It is in the reply to start."));
  }

  /** One of {@code choices}, whatever its case and the space around it. */
  public Optional<String> choice(String name, List<String> choices) {
    Optional<String> given = text(name);
    Optional<String> choice = given.map(text -> text.strip().toLowerCase(Locale.ROOT));
    if (given.isPresent() && !choices.contains(choice.orElseThrow())) {
      throw invalid(
          prefix
              + name
              + " "
              + Text.quoted(given.get())
              + " is unknown here. Use "
              + (choices.size() > 1 ? "one of " : "")
              + String.join(", ", choices)
              + ".");
    }
    return choice;
  }

  <T extends Enum<T>> Optional<T> constant(String name, Class<T> type) {
    List<String> choices =
        Stream.of(type.getEnumConstants())
            .map(each -> each.name().toLowerCase(Locale.ROOT))
            .toList();
    return choice(name, choices).map(chosen -> Enum.valueOf(type, chosen.toUpperCase(Locale.ROOT)));
  }

  /** An object whose fields are the caller's to choose, such as a schema. */
  public Optional<JsonNode> json(String name) {
    return get(name, JsonNode::isObject, "an object");
  }

  public List<String> names() {
    return object.propertyStream().map(Map.Entry::getKey).toList();
  }

  public Optional<Boolean> flag(String name) {
    return get(name, JsonNode::isBoolean, "true or false").map(JsonNode::asBoolean);
  }

  public Optional<Integer> integer(String name) {
    return integer(name, Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  public Optional<Integer> integer(String name, int min, int max) {
    return number(name, min, max)
        .flatMap(inRange -> get(name, JsonNode::isInt, "a whole number"))
        .map(JsonNode::asInt);
  }

  public Optional<Double> number(String name, int min, int max) {
    Optional<Double> number = get(name, JsonNode::isNumber, "a number").map(JsonNode::asDouble);
    if (number.isPresent() && (number.get() < min || number.get() > max)) {
      throw invalid(prefix + name + " must be from " + min + " to " + max + ".");
    }
    return number;
  }

  public Optional<RequestFields> object(String name) {
    return get(name, JsonNode::isObject, "an object").map(value -> child(name, value));
  }

  /** An object of texts, such as {@code env}, without its nulls. */
  public Map<String, String> textsByName(String name) {
    Map<String, String> texts = new LinkedHashMap<>();
    get(name, JsonNode::isObject, "an object")
        .ifPresent(
            values -> {
              for (Map.Entry<String, JsonNode> entry : values.properties()) {
                JsonNode value = entry.getValue();
                if (value.isTextual()) {
                  texts.put(entry.getKey(), value.asText());
                } else if (!value.isNull()) {
                  throw wrongType(name + "." + Text.cut(entry.getKey(), 100), value, "text");
                }
              }
            });
    return texts;
  }

  public List<String> texts(String name) {
    return list(name, JsonNode::isTextual, "text").stream().map(JsonNode::asText).toList();
  }

  public List<RequestFields> objects(String name) {
    List<RequestFields> objects = new ArrayList<>();
    for (JsonNode element : list(name, JsonNode::isObject, "an object")) {
      objects.add(child(name + "[" + objects.size() + "]", element));
    }
    return objects;
  }

  /** A copy of the named fields, for a tool to read by itself. */
  public ObjectNode only(List<String> names) {
    ObjectNode copy = Json.object();
    for (String name : names) {
      if (has(name)) {
        copy.set(name, object.get(name));
      }
    }
    return copy;
  }

  /** Refuses any field but these. */
  public void allowOnly(List<String> known) {
    refuseMisspellingsOf(known);
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (!field.getValue().isNull() && !known.contains(field.getKey())) {
        throw unknown(field.getKey(), "The fields are " + String.join(", ", known) + ".");
      }
    }
  }

  /** Where other fields pass, ignoring {@code turn_id} would quietly act on another turn. */
  public void refuseMisspellingsOf(List<String> known) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String plain = field.getKey().strip().replace("_", "").replace("-", "");
      for (String name : known) {
        if (name.equalsIgnoreCase(plain) && !name.equals(field.getKey()) && has(field.getKey())) {
          throw unknown(field.getKey(), "Write it as " + name + ".");
        }
      }
    }
  }

  public OffstageException missing(String name) {
    return invalid(prefix + name + " is required.");
  }

  public OffstageException missing(String name, String advice) {
    return invalid(prefix + name + " is required. " + advice);
  }

  private RequestFields child(String name, JsonNode value) {
    return new RequestFields((ObjectNode) value, prefix + name + ".");
  }

  private List<JsonNode> list(String name, Predicate<JsonNode> isType, String type) {
    List<JsonNode> elements = new ArrayList<>();
    for (JsonNode element : get(name, JsonNode::isArray, "a list").orElseGet(Json::array)) {
      if (!isType.test(element)) {
        throw wrongType(name + "[" + elements.size() + "]", element, type);
      }
      elements.add(element);
    }
    return elements;
  }

  private Optional<JsonNode> get(String name, Predicate<JsonNode> isType, String type) {
    if (!has(name)) {
      return Optional.empty();
    }
    JsonNode value = object.get(name);
    if (!isType.test(value)) {
      throw wrongType(name, value, type);
    }
    return Optional.of(value);
  }

  private OffstageException unknown(String name, String advice) {
    return invalid("The field " + Text.quoted(prefix + name) + " is unknown. " + advice);
  }

  private OffstageException wrongType(String name, JsonNode value, String wanted) {
    String given =
        switch (value.getNodeType()) {
          case STRING -> "text";
          case NUMBER -> value.asDouble() % 1 == 0 ? "a number" : "a fraction";
          case BOOLEAN -> String.valueOf(value.asBoolean());
          case ARRAY -> "a list";
          case OBJECT -> "an object";
          default -> "null";
        };
    return invalid(prefix + name + " must be " + wanted + ", not " + given + ".");
  }
}

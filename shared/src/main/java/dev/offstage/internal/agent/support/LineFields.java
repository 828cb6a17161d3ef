package dev.offstage.internal.agent.support;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads the fields of a CLI's line, any of which may be missing or of another type. */
public final class LineFields {
  private static final List<String> PATH_NAMES = List.of("file_path", "filePath", "notebook_path");

  private LineFields() {}

  /** A string, or a number or boolean as text; otherwise empty. */
  public static String text(JsonNode object, String name) {
    JsonNode value = object.path(name);
    return value.isValueNode() && !value.isNull() ? value.asText() : "";
  }

  public static @Nullable String textOrNull(JsonNode object, String name) {
    String text = text(object, name);
    return text.isEmpty() ? null : text;
  }

  public static long count(JsonNode object, String name) {
    return object.path(name).asLong();
  }

  /** Null where the CLI gave no price, which is not the same as a price of nothing. */
  public static @Nullable Double price(JsonNode object, String name) {
    JsonNode value = object.path(name);
    return value.isNumber() ? value.asDouble() : null;
  }

  /** The blocks of a message's content. A lone block or a plain string counts as one. */
  public static Iterable<JsonNode> blocks(JsonNode content) {
    if (content.isTextual()) {
      return List.of(Json.object().put("type", "text").set("text", content));
    }
    return content.isObject() ? List.of(content) : content;
  }

  /** The text of all blocks of one type, which each keep it in a field named after the type. */
  public static String joined(JsonNode content, String type) {
    String all = "";
    for (JsonNode block : blocks(content)) {
      if (text(block, "type").equals(type)) {
        all = all.concat(text(block, type));
      }
    }
    return all;
  }

  /** A tool's output as text. An image or the like is named, and left out. */
  public static String output(JsonNode content) {
    if (content.isArray()) {
      StringJoiner lines = new StringJoiner("\n");
      content.forEach(block -> lines.add(output(block)));
      return lines.toString();
    }
    if (!content.isObject()) {
      return content.isNull() ? "" : content.asText();
    }
    if (content.has("text")) {
      return output(content.path("text"));
    }
    if (content.has("content")) {
      return output(content.path("content"));
    }
    return content.has("type") ? "[" + text(content, "type") + "]" : Json.text(content);
  }

  /** The words of an error, be it a string, a list, or an object with a message somewhere in it. */
  public static String message(JsonNode error) {
    if (error.isArray()) {
      StringJoiner lines = new StringJoiner("\n");
      error.forEach(each -> lines.add(message(each)));
      return lines.toString();
    }
    JsonNode message = error.findValue("message");
    if (message != null) {
      return message(message);
    }
    return error.isObject() ? Json.text(error) : output(error);
  }

  /** A tool's input, with its file under {@code path} whatever the CLI calls that. */
  public static JsonNode withPath(JsonNode input) {
    for (String name : PATH_NAMES) {
      if (input instanceof ObjectNode fields && fields.has(name) && !fields.has("path")) {
        ObjectNode renamed = Json.object().set("path", fields.get(name));
        renamed.setAll(fields);
        return renamed.without(name);
      }
    }
    return input;
  }
}

package dev.offstage.internal.builtin.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.builtin.ModelName;
import java.util.Map;
import okhttp3.HttpUrl;

/** What differs between the APIs. */
interface Dialect {
  /** What the names of its settings start with, before {@code _API_KEY} or {@code _BASE_URL}. */
  String vendor();

  HttpUrl endpoint(HttpUrl base);

  Map<String, String> headers(String key);

  ObjectNode request(ModelName model, Prompt prompt);

  /** Adds one server-sent event to the draft. */
  void read(JsonNode event, Draft draft) throws ModelException;
}

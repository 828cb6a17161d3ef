package dev.offstage.internal.builtin.model;

import java.util.Map;
import okhttp3.HttpUrl;

/** What OpenAI's two APIs have in common. */
abstract class OpenAiDialect implements Dialect {
  private final String path;

  OpenAiDialect(String path) {
    this.path = path;
  }

  @Override
  public String vendor() {
    return "OPENAI";
  }

  @Override
  public HttpUrl endpoint(HttpUrl base) {
    String version = base.encodedPath().equals("/") ? "v1/" : "";
    return base.newBuilder().addPathSegments(version + path).build();
  }

  @Override
  public Map<String, String> headers(String key) {
    return Map.of("Authorization", "Bearer " + key);
  }
}

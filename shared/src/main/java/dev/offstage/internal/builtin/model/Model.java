package dev.offstage.internal.builtin.model;

import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/**
 * A model, and how to reach it. Its name comes from the sandbox, so it can only choose between the
 * two endpoints that the deployment has set.
 */
public final class Model {
  /** Every setting that a model may be read from. */
  public static final List<String> SETTINGS =
      List.of("ANTHROPIC_API_KEY", "ANTHROPIC_BASE_URL", "OPENAI_API_KEY", "OPENAI_BASE_URL");

  private static final String DEFAULT = "claude-sonnet-4-6";
  private static final MediaType JSON = MediaType.get("application/json");

  private final Dialect dialect;
  private final String name;
  private final HttpUrl endpoint;
  private final String key;

  private Model(Dialect dialect, String name, HttpUrl endpoint, String key) {
    this.dialect = dialect;
    this.name = name;
    this.endpoint = endpoint;
    this.key = key;
  }

  /** Throws {@code invalid_request}, naming the setting, if one is missing or unusable. */
  public static Model named(@Nullable String name, Function<String, Optional<String>> settings) {
    String full = name == null ? DEFAULT : name;
    Dialect dialect = full.startsWith("openai/") ? new ChatDialect() : new AnthropicDialect();
    String keySetting = dialect.vendor() + "_API_KEY";
    String key = settings.apply(keySetting).orElse("").strip();
    if (key.isEmpty()) {
      throw Checks.invalid(
          "No credentials for builtin: set "
              + keySetting
              + " in the deployment's environment or secret. A request cannot give it.");
    }
    // Checked here, because OkHttp's own complaint would quote it.
    if (!key.matches("[!-~]+")) {
      throw Checks.invalid(keySetting + " holds a character that no key has. Copy it again.");
    }
    String urlSetting = dialect.vendor() + "_BASE_URL";
    HttpUrl base = HttpUrl.parse(settings.apply(urlSetting).orElse(dialect.defaultBaseUrl()));
    if (base == null) {
      throw Checks.invalid(urlSetting + " must be an http or https URL.");
    }
    String bare = full.replaceFirst("^(openai|anthropic)/", "");
    return new Model(dialect, bare, dialect.endpoint(base), key);
  }

  /** Begins a request in the background. */
  public Completion complete(Prompt prompt) {
    Request request =
        new Request.Builder()
            .url(endpoint)
            .headers(Headers.of(dialect.headers(key)))
            .post(RequestBody.create(Json.bytes(dialect.request(name, prompt)), JSON))
            .build();
    return Completion.start(request, dialect, this::fitToShow);
  }

  /** A server may quote the key in its error, which goes into the sandbox's log. */
  private String fitToShow(String error) {
    // A local server takes any word as a key, and hiding "x" would only garble the error.
    return Text.cut((key.length() < 8 ? error : error.replace(key, "[key]")).strip(), 1000);
  }
}

package dev.offstage.internal.builtin.model;

import dev.offstage.event.StopReason;
import dev.offstage.internal.builtin.ModelName;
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
      List.of(
          "ANTHROPIC_API_KEY",
          "ANTHROPIC_BASE_URL",
          "OPENAI_API_KEY",
          "OPENAI_BASE_URL",
          "OFFSTAGE_OPENAI_API");

  private static final MediaType JSON = MediaType.get("application/json");

  private final Dialect dialect;
  private final ModelName name;
  private final HttpUrl endpoint;
  private final String key;

  private Model(Dialect dialect, ModelName name, HttpUrl endpoint, String key) {
    this.dialect = dialect;
    this.name = name;
    this.endpoint = endpoint;
    this.key = key;
  }

  /** Throws {@code invalid_request}, naming the setting, if one is unusable. */
  public static Model named(@Nullable String model, Function<String, Optional<String>> settings) {
    ModelName name = ModelName.of(model);
    String urlSetting = name.openAi() ? "OPENAI_BASE_URL" : "ANTHROPIC_BASE_URL";
    String usual = name.openAi() ? "https://api.openai.com/v1" : "https://api.anthropic.com";
    HttpUrl base = HttpUrl.parse(settings.apply(urlSetting).orElse(usual));
    if (base == null) {
      throw Checks.invalid(urlSetting + " must be an http or https URL.");
    }
    Dialect dialect = name.openAi() ? openAiDialect(name, base, settings) : new AnthropicDialect();
    String key = settings.apply(dialect.vendor() + "_API_KEY").orElse("").strip();
    return new Model(dialect, name, dialect.endpoint(base), key);
  }

  private static Dialect openAiDialect(
      ModelName name, HttpUrl base, Function<String, Optional<String>> settings) {
    boolean isOpenAis = base.host().endsWith(".openai.com") || name.needsResponses();
    return switch (settings.apply("OFFSTAGE_OPENAI_API").orElse(isOpenAis ? "responses" : "chat")) {
      case "responses" -> new ResponsesDialect();
      case "chat" -> new ChatDialect();
      default -> throw Checks.invalid("OFFSTAGE_OPENAI_API must be responses or chat.");
    };
  }

  /** Why no request can be made with this key, if none can. */
  public Optional<TurnFailure> keyFailure() {
    // Checked here, because OkHttp's own complaint would quote it.
    if (key.matches("[!-~]+")) {
      return Optional.empty();
    }
    String setting = dialect.vendor() + "_API_KEY";
    String message =
        key.isEmpty()
            ? "No credentials for builtin: set "
                + setting
                + " in the deployment's environment or secret. A request cannot give it."
            : setting + " holds a character that no key has. Copy it again.";
    return Optional.of(new TurnFailure(StopReason.UNAUTHORIZED, message));
  }

  HttpUrl endpoint() {
    return endpoint;
  }

  /** Begins a request in the background. */
  public Completion complete(Prompt prompt, Retries retries) {
    Request request =
        new Request.Builder()
            .url(endpoint)
            .headers(Headers.of(dialect.headers(key)))
            .post(RequestBody.create(Json.bytes(dialect.request(name, prompt)), JSON))
            .build();
    return Completion.start(request, dialect, prompt.fingerprint(), retries, this::fitToShow);
  }

  /** A server may quote the key in its error, which goes into the sandbox's log. */
  private String fitToShow(String error) {
    // A local server takes any word as a key, and hiding "x" would only garble the error.
    return Text.cut((key.length() < 8 ? error : error.replace(key, "[key]")).strip(), 1000);
  }
}

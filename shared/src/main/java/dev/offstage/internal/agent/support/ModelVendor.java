package dev.offstage.internal.agent.support;

import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The model providers whose usual variables work with every agent that can use them. */
public enum ModelVendor {
  ANTHROPIC("anthropic", "ANTHROPIC_API_KEY", "ANTHROPIC_BASE_URL", "/v1", "claude.*"),
  OPENAI("openai", "OPENAI_API_KEY", "OPENAI_BASE_URL", "", "gpt.*|o\\d.*"),
  GOOGLE("google", "GEMINI_API_KEY", "GOOGLE_GEMINI_BASE_URL", "/v1beta", "gemini.*");

  private static final List<String> OTHER_WAYS_IN =
      List.of(
          "ANTHROPIC_AUTH_TOKEN",
          "ANTHROPIC_OAUTH_TOKEN",
          "GOOGLE_API_KEY",
          "GOOGLE_GENERATIVE_AI_API_KEY",
          "GOOGLE_APPLICATION_CREDENTIALS",
          "OPENROUTER_API_KEY",
          "AWS_PROFILE",
          "AWS_ACCESS_KEY_ID",
          "AWS_BEARER_TOKEN_BEDROCK");

  /** Its name in Goose, OpenCode and Pi alike. */
  public final String id;

  public final String keyVariable;
  public final String endpointVariable;

  /** What the vendor's own client adds to the variable's URL. */
  private final String versionPath;

  private final String modelNames;

  ModelVendor(
      String id,
      String keyVariable,
      String endpointVariable,
      String versionPath,
      String modelNames) {
    this.id = id;
    this.keyVariable = keyVariable;
    this.endpointVariable = endpointVariable;
    this.versionPath = versionPath;
    this.modelNames = modelNames;
  }

  public static List<String> keyVariables() {
    return Arrays.stream(values()).map(vendor -> vendor.keyVariable).toList();
  }

  /** The provider that a model's name points to, as {@code openai/x} and {@code gpt-x} do. */
  public static Optional<ModelVendor> ofModel(@Nullable String model) {
    return Arrays.stream(values())
        .filter(each -> model != null && model.matches(each.id + "/.*|" + each.modelNames))
        .findFirst();
  }

  /** The first provider for which the turn has a key. */
  public static Optional<ModelVendor> ofKeys(TurnPlan turn) {
    return Arrays.stream(values()).filter(vendor -> vendor.hasKey(turn)).findFirst();
  }

  public boolean hasKey(TurnPlan turn) {
    return turn.variable(keyVariable).isPresent()
        || (this == GOOGLE && turn.variable("GOOGLE_API_KEY").isPresent());
  }

  /** The caller's gateway without the API's version, whether or not they gave that. */
  public Optional<String> host(TurnPlan turn) {
    return turn.variable(endpointVariable)
        .map(url -> withoutSuffix(withoutSuffix(url.strip(), "/"), versionPath));
  }

  /** The caller's gateway, up to and including the API's version. */
  public Optional<String> baseUrl(TurnPlan turn) {
    return host(turn).map(host -> host + versionPath);
  }

  /**
   * Has a CLI that knows dozens of providers fail at once if there is no sign of a login. A model
   * of some other provider may need none, so it is left to the CLI.
   */
  public static void requireLogin(
      Launch.Builder launch, TurnPlan turn, List<String> ownVariables, List<String> homeFiles) {
    Optional<ModelVendor> chosen = ofModel(turn.model());
    if (turn.model() != null && chosen.isEmpty()) {
      return;
    }
    List<String> variables =
        new ArrayList<>(chosen.map(one -> List.of(one.keyVariable)).orElse(keyVariables()));
    variables.addAll(OTHER_WAYS_IN);
    variables.addAll(ownVariables);
    for (String name : turn.env().keySet()) {
      if (name.endsWith("_API_KEY") && !keyVariables().contains(name)) {
        variables.add(name);
      }
    }
    launch.credentials(variables.stream().distinct().toList(), homeFiles);
  }

  private static String withoutSuffix(String text, String suffix) {
    return text.endsWith(suffix) ? text.substring(0, text.length() - suffix.length()) : text;
  }
}

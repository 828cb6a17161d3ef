package dev.offstage.internal.builtin;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A session's {@code model}, and what its name tells of what it takes.
 *
 * @param name as the vendor knows it
 */
public record ModelName(boolean openAi, String name) {
  private static final String DEFAULT = "claude-sonnet-5-5";

  /** These answer 400 to a request that names an effort. */
  private static final Pattern WITHOUT_EFFORT =
      Pattern.compile(
          "claude-(3|haiku-4|sonnet-4-(0|5|2025)|opus-4-(0|1|2025)).*|(chat)?gpt-[34].*");

  private static final Pattern CLAUDE = Pattern.compile("claude-[a-z]+-(\\d{1,2})(-.*)?");
  private static final Pattern GPT = Pattern.compile("gpt-(\\d{1,2})(?:\\.(\\d{1,2}))?(-.*)?");

  public static ModelName of(@Nullable String model) {
    String full = model == null ? DEFAULT : model;
    return new ModelName(full.startsWith("openai/"), full.replaceFirst("^(openai|anthropic)/", ""));
  }

  /** False only for a model that is known to have no such setting. */
  public boolean takesEffort() {
    return !WITHOUT_EFFORT.matcher(name).matches();
  }

  /** From Claude 5 on, a model thinks unasked, and shows none of it unless asked. */
  public boolean thinksUnasked() {
    Matcher claude = CLAUDE.matcher(name);
    return claude.matches() && Integer.parseInt(claude.group(1)) >= 5;
  }

  /** From GPT-5.6 on, Chat Completions refuses tools, whichever gateway stands before it. */
  public boolean needsResponses() {
    Matcher gpt = GPT.matcher(name);
    if (!gpt.matches()) {
      return false;
    }
    int major = Integer.parseInt(gpt.group(1));
    int minor = gpt.group(2) == null ? 0 : Integer.parseInt(gpt.group(2));
    // Azure spells GPT-3.5 as gpt-35.
    return (major == 5 && minor >= 6) || (major > 5 && major != 35);
  }
}

package dev.offstage.internal.git;

import dev.offstage.session.Repo;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Java half of {@code environment.sh}, which makes git work with nobody at a terminal. */
public final class GitEnvironment {
  private static final Pattern HTTP_ORIGIN = Pattern.compile("(?i)https?://[^/?#=]+");

  private GitEnvironment() {}

  /** What {@code configure_git} exports, for commands that no turn's script has started. */
  public static Map<String, String> variables(String absoluteSessionFolder) {
    return Map.of(
        "GIT_CONFIG_SYSTEM", absoluteSessionFolder + "/gitconfig",
        "GIT_EDITOR", "true",
        "GIT_PAGER", "cat",
        "GIT_TERMINAL_PROMPT", "0");
  }

  /** The only place to which a token for this repository may go; empty if it is not on HTTP. */
  public static String origin(Repo repo) {
    Matcher origin = HTTP_ORIGIN.matcher(repo.url());
    return origin.lookingAt() ? origin.group() : "";
  }
}

package dev.offstage.session;

import dev.offstage.internal.util.Checks;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A git repository to clone into {@code cwd} before the first turn.
 *
 * @param ref a branch, a tag or a commit; null for the default branch
 */
public record Repo(String url, @Nullable String ref) {
  private static final Pattern HOLDS_CREDENTIALS =
      Pattern.compile("(?i)https?://[^/]*@.*|[a-z+]+://[^/]*:[^/]*@.*");

  public Repo {
    if (Checks.line("repo.url", url, 2048).startsWith("-")) {
      throw Checks.invalid("repo.url must not start with a dash.");
    }
    if (HOLDS_CREDENTIALS.matcher(url).matches()) {
      throw Checks.invalid(
          "repo.url holds credentials, which git would store. Give a GIT_TOKEN in runEnv instead.");
    }
    if (ref != null && Checks.line("repo.ref", ref, 256).startsWith("-")) {
      throw Checks.invalid("repo.ref must not start with a dash.");
    }
  }
}

package dev.offstage.internal.git;

import dev.offstage.internal.util.Checks;
import dev.offstage.session.Repo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a push reaches the remote.
 *
 * @param variables all that the pushing git is given
 * @param token empty if there is none
 * @param ownApiUrl where the caller wants its own token to go for a pull request, if it has said
 */
record PushAccess(Map<String, String> variables, String token, @Nullable String ownApiUrl) {
  private static final List<String> TOKENS = List.of("GIT_TOKEN", "GITHUB_TOKEN");
  private static final Pattern IDENTITY = Pattern.compile("GIT_(AUTHOR|COMMITTER)_(NAME|EMAIL)");
  private static final Pattern SSH = Pattern.compile("GIT_SSH_COMMAND|SSH_AUTH_SOCK");
  private static final Pattern NETWORK =
      Pattern.compile("(?i:(https?|all|no)_proxy)|GIT_SSL_CA(INFO|PATH)");

  /**
   * The agent can rewrite the session's variables, so none that says where a token goes, or that
   * starts a program beside it, is taken from them.
   */
  static PushAccess of(
      Repo repo,
      Map<String, String> sessionEnv,
      Map<String, String> shared,
      Map<String, String> runEnv) {
    String token =
        Stream.of(runEnv, shared, sessionEnv)
            .map(PushAccess::tokenIn)
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse("");
    if (!token.chars().allMatch(c -> c > ' ' && c < 0x7f)) {
      throw Checks.invalid("The git token holds a space, a line break or a letter outside ASCII.");
    }
    boolean overHttp = !GitEnvironment.origin(repo).isEmpty();
    Map<String, String> variables = new HashMap<>();
    for (Map<String, String> source : List.of(sessionEnv, runEnv)) {
      take(source, IDENTITY, variables);
      if (!overHttp) {
        take(source, SSH, variables);
      }
    }
    take(runEnv, NETWORK, variables);
    if (overHttp && !token.isEmpty()) {
      variables.put("GIT_TOKEN", token);
    }
    return new PushAccess(
        variables, token, tokenIn(runEnv).isEmpty() ? null : runEnv.get("GITHUB_API_URL"));
  }

  @Nullable String apiUrlOr(@Nullable String deployments) {
    return ownApiUrl == null || ownApiUrl.isEmpty() ? deployments : ownApiUrl;
  }

  @Override
  public String toString() {
    return "PushAccess" + variables.keySet();
  }

  private static String tokenIn(Map<String, String> variables) {
    return TOKENS.stream()
        .map(name -> variables.getOrDefault(name, "").strip())
        .filter(token -> !token.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static void take(Map<String, String> from, Pattern names, Map<String, String> to) {
    from.forEach(
        (name, value) -> {
          if (names.matcher(name).matches()) {
            to.put(name, value);
          }
        });
  }
}

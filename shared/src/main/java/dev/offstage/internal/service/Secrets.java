package dev.offstage.internal.service;

import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Text;
import dev.offstage.session.Repo;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a deployment's secrets a turn gets. The settings come from the sandbox, so they
 * can choose only among the shareable ones.
 */
public final class Secrets {
  /** For a deployment that has no secret. */
  public static final Secrets NONE = new Secrets(deadline -> Map.of(), Set.of(), Set.of());

  private static final Set<String> GIT_TOKENS = Set.of("GIT_TOKEN", "GITHUB_TOKEN");
  private static final Set<String> LOOPBACK = Set.of("127.0.0.1", "localhost", "[::1]");

  private final SecretSource entries;
  private final Set<String> shareable;
  private final Set<String> gitHosts;

  /**
   * @param entries reads the deployment's secret; called only when a turn may need an entry
   * @param shareable the entries that may enter a sandbox; if empty, the agents' keys
   * @param gitHosts where a shared git token may be sent, as {@code host} or {@code host:port}
   */
  public Secrets(SecretSource entries, Set<String> shareable, Set<String> gitHosts) {
    this.entries = entries;
    this.shareable = shareable;
    this.gitHosts = gitHosts;
  }

  /** The entries that a caller named, if each may be shared with a session of this repository. */
  Map<String, String> named(List<String> named, @Nullable Repo repo, Deadline deadline) {
    Map<String, String> given = new HashMap<>();
    for (String name : named) {
      String value =
          isShareable(name) ? entries.holdingAnyOf(List.of(name), deadline).get(name) : null;
      if (value == null) {
        throw Checks.invalid(
            "secrets names "
                + Text.quoted(name)
                + ", which is not a shareable entry of this"
                + " deployment's secret. See OFFSTAGE_SECRET and OFFSTAGE_SHAREABLE.");
      }
      if (GIT_TOKENS.contains(name)) {
        requireListedHost(name, repo);
      }
      given.put(name, value);
    }
    return given;
  }

  /** The named entries, and the agent's key unless the caller has brought one. */
  Map<String, String> forTurn(
      Settings settings, Map<String, String> runEnv, List<String> named, Deadline deadline) {
    Map<String, String> given = named(named, settings.options().repo(), deadline);
    List<String> keys = settings.agent().keyVariables();
    boolean brought =
        keys.stream()
            .anyMatch(
                key ->
                    entries.isPlaceholder(key)
                        || has(given, key)
                        || has(runEnv, key)
                        || has(settings.options().env(), key));
    List<String> wanted = brought ? List.of() : keys.stream().filter(this::isShareable).toList();
    Map<String, String> stored =
        wanted.isEmpty() ? Map.of() : entries.holdingAnyOf(wanted, deadline);
    for (String key : wanted) {
      String value = stored.get(key);
      if (value != null) {
        given.put(key, value);
      }
    }
    return given;
  }

  private boolean isShareable(String name) {
    if (name.equals("DAYTONA_API_KEY")) {
      return false;
    }
    return shareable.isEmpty()
        ? Agents.NAMES.stream().anyMatch(agent -> Agents.named(agent).keyVariables().contains(name))
        : shareable.contains(name);
  }

  private void requireListedHost(String name, @Nullable Repo repo) {
    if (repo != null && !isListed(repo.url())) {
      throw Checks.invalid(
          "The shared "
              + name
              + " goes only over HTTPS to the hosts in OFFSTAGE_GIT_HOSTS, and"
              + " repo.url is not one of them. Give a token of your own in runEnv.");
    }
  }

  private boolean isListed(String url) {
    URI uri;
    try {
      uri = URI.create(url.toLowerCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      return false;
    }
    String host = uri.getHost();
    return host != null
        && ("https".equals(uri.getScheme())
            || ("http".equals(uri.getScheme()) && LOOPBACK.contains(host)))
        && gitHosts.stream()
            .anyMatch(
                h -> h.equalsIgnoreCase(host) || h.equalsIgnoreCase(host + ":" + uri.getPort()));
  }

  private static boolean has(Map<String, String> variables, String name) {
    return !variables.getOrDefault(name, "").isEmpty();
  }
}

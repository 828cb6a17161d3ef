package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The request that makes a sandbox, from a deployment's settings. */
public final class NewSandbox {
  static final Duration DELETE_AFTER = Duration.ofDays(7);

  /** Daytona deletes only what is stopped, so archiving must come later. By default they tie. */
  static final Duration ARCHIVE_AFTER = Duration.ofDays(14);

  private static final String SECRETS = "OFFSTAGE_DAYTONA_SECRETS";
  private static final String DOMAINS = "OFFSTAGE_ALLOW_DOMAINS";
  private static final Pattern DOMAIN =
      Pattern.compile("(\\*\\.)?([a-z0-9-]{1,63}\\.){1,20}[a-z][a-z0-9-]{1,62}");
  private static final Pattern SECRET_NAME = Pattern.compile("[A-Za-z0-9_.-]{1,200}");

  private NewSandbox() {}

  /** No variables: Daytona would store them, show them to any reader, and skip its warm pool. */
  static ObjectNode request(
      Environment settings, String name, Map<String, String> labels, Duration awake) {
    ObjectNode request =
        Json.object()
            .put("name", name)
            .put(IdleTimer.STOP.field(), Lifecycle.autoStopMinutes(awake))
            .put(IdleTimer.ARCHIVE.field(), ARCHIVE_AFTER.toMinutes())
            .put("autoDeleteInterval", DELETE_AFTER.toMinutes());
    labels.forEach(request.putObject("labels")::put);
    settings.get("OFFSTAGE_SNAPSHOT").ifPresent(snapshot -> request.put("snapshot", snapshot));
    settings.get("DAYTONA_TARGET").ifPresent(region -> request.put("target", region));
    settings.get(DOMAINS).ifPresent(list -> request.put("domainAllowList", domains(list)));
    secrets(settings)
        .forEach(
            (variable, secret) -> request.withArray("secrets").addObject().put(variable, secret));
    return request;
  }

  /** The names of Daytona's own secrets, by the variable that gets each one's placeholder. */
  public static Map<String, String> secrets(Environment settings) {
    Map<String, String> secrets = new LinkedHashMap<>();
    for (String pair : entries(settings.get(SECRETS).orElse(""))) {
      String[] sides = pair.split("\\s*=\\s*", 2);
      // An entry is never quoted, in case someone has put the key itself there.
      if (sides.length < 2
          || !Shell.isIdentifier(sides[0])
          || !SECRET_NAME.matcher(sides[1]).matches()) {
        throw badSetting(
            "Entry "
                + (secrets.size() + 1)
                + " of "
                + SECRETS
                + " is not VARIABLE=secret-name."
                + " Name secrets that are stored in Daytona, separated by commas.");
      } else if (secrets.put(sides[0], sides[1]) != null) {
        throw badSetting(SECRETS + " names " + Text.quoted(sides[0]) + " twice. Keep one.");
      }
    }
    return secrets;
  }

  private static String domains(String list) {
    List<String> domains = entries(list.toLowerCase(Locale.ROOT)).stream().distinct().toList();
    if (domains.isEmpty()) {
      throw badSetting(DOMAINS + " names no domain. Name some, or unset it to allow all.");
    }
    for (String domain : domains) {
      if (!DOMAIN.matcher(domain).matches()) {
        throw badSetting(
            DOMAINS
                + " holds "
                + Text.quoted(domain)
                + ", which is no domain. Write them like"
                + " api.anthropic.com,*.github.com, with no scheme, port or path.");
      }
    }
    return String.join(",", domains);
  }

  private static List<String> entries(String list) {
    return Stream.of(list.split(",", -1))
        .map(String::strip)
        .filter(entry -> !entry.isEmpty())
        .toList();
  }

  private static OffstageException badSetting(String detail) {
    return new OffstageException(ErrorCode.UNSUPPORTED, detail);
  }
}

package dev.offstage.sandbox.daytona;

import dev.offstage.internal.backend.daytona.DaytonaBackend;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * A Daytona account, in which sandboxes are made and found. Immutable.
 *
 * <pre>{@code
 * Daytona daytona = Daytona.fromEnvironment().withSnapshot("daytona-medium");
 * DaytonaSandbox sandbox = daytona.create();
 * sandbox.exec("uname -a");
 * daytona.delete(sandbox.id());
 * }</pre>
 */
public final class Daytona {
  private static final String KEY = "DAYTONA_API_KEY";
  private static final Duration AWAKE_AT_FIRST = Duration.ofMinutes(10);

  private final Map<String, String> settings;
  private final DaytonaBackend backend;

  private Daytona(Map<String, String> settings) {
    this.settings = settings;
    this.backend =
        new DaytonaBackend(
            new Environment(settings), () -> settings.getOrDefault(KEY, ""), "library");
  }

  /**
   * Reads {@code DAYTONA_API_KEY}, {@code DAYTONA_API_URL}, {@code DAYTONA_TARGET} and {@code
   * OFFSTAGE_SNAPSHOT}.
   */
  public static Daytona fromEnvironment() {
    return new Daytona(System.getenv());
  }

  /** Daytona's cloud, with this key and nothing from the environment. */
  public static Daytona withKey(String apiKey) {
    return new Daytona(Map.of(KEY, Checks.notNull("apiKey", apiKey)));
  }

  /** Another installation, such as {@code https://daytona.example.com/api}. */
  public Daytona withUrl(String apiUrl) {
    return with("DAYTONA_API_URL", apiUrl);
  }

  /** The region of new sandboxes, such as {@code us}. */
  public Daytona withTarget(String region) {
    return with("DAYTONA_TARGET", region);
  }

  /** The snapshot of new sandboxes, which sets their files and their size. */
  public Daytona withSnapshot(String name) {
    return with("OFFSTAGE_SNAPSHOT", name);
  }

  /**
   * A new sandbox. It may still be coming up, and then its first use waits. Daytona stops it after
   * 15 idle minutes, unless a turn needs longer, and deletes it after 7 days stopped.
   *
   * @throws dev.offstage.error.OffstageException {@code upstream_rejected} for a bad key or a full
   *     quota
   */
  public DaytonaSandbox create() {
    String id = backend.create(Ids.random(), AWAKE_AT_FIRST, Deadline.none());
    return new DaytonaSandbox(backend.attach(id, Deadline.none()));
  }

  /**
   * An existing sandbox.
   *
   * @throws dev.offstage.error.OffstageException {@code sandbox_gone} if there is none
   */
  public DaytonaSandbox attach(String idOrName) {
    String id = backend.resolve(idOrName, Deadline.none());
    return new DaytonaSandbox(backend.attach(id, Deadline.none()));
  }

  /** Deletes a sandbox and its files. One that is already gone is no error. */
  public void delete(String idOrName) {
    backend.delete(idOrName, Deadline.none());
  }

  private Daytona with(String name, String value) {
    Map<String, String> changed = new HashMap<>(settings);
    changed.put(name, value);
    return new Daytona(changed);
  }
}

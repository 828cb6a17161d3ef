package dev.offstage.testkit.daytona;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.http.Traffic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Daytona's API and toolbox on loopback, after its server's source at v0.190.0.
 *
 * <pre>{@code
 * try (FakeDaytona daytona = FakeDaytona.start()) {
 *   daytona.settings();                                        // DAYTONA_API_URL and the key
 *   daytona.traffic().inject(2, "execute", Fault.DROP_REPLY);  // runs, and is never answered
 *   daytona.sandbox(id).stop();                                // behind the client's back
 *   daytona.traffic().log(FakeDaytona.TOOLBOX);                // requests, with their sizes
 * }
 * }</pre>
 *
 * <p>Commands really run, as the caller, with a temporary folder as HOME. Nothing is confined:
 * every absolute path is the host's. Only the routes that Offstage uses are served.
 */
public final class FakeDaytona implements AutoCloseable {
  /** The name of API requests in the log, and a pattern that matches them. */
  public static final String API = "daytona-api";

  /** The name of toolbox requests in the log, and a pattern that matches them. */
  public static final String TOOLBOX = "daytona-toolbox";

  public static final String API_KEY = "dtn_made_up_key_for_tests";

  private static final int TICK_MILLIS = 20;

  private final Settings settings = new Settings();
  private final Fleet fleet = new Fleet(settings);
  private final ScheduledThreadPoolExecutor timers =
      new ScheduledThreadPoolExecutor(2, FakeDaytona::timerThread);
  private final Traffic traffic;
  private final LoopbackServer toolbox;
  private final LoopbackServer api;
  private final Future<?> clock;

  private FakeDaytona(Traffic traffic, int port) {
    this.traffic = traffic;
    timers.setRemoveOnCancelPolicy(true);
    toolbox =
        LoopbackServer.start(
            TOOLBOX, traffic, new ToolboxRoutes(fleet, new Execute(settings, timers)));
    api =
        LoopbackServer.start(
            API, port, traffic, new ApiRoutes(fleet, settings, toolbox.url() + "/toolbox"));
    clock = timers.scheduleWithFixedDelay(fleet::tick, TICK_MILLIS, TICK_MILLIS, MILLISECONDS);
  }

  public static FakeDaytona start() {
    return start(new Traffic());
  }

  /** Starts with a log and a fault plan that other stand-ins may share. */
  public static FakeDaytona start(Traffic traffic) {
    return new FakeDaytona(traffic, 0);
  }

  /** Serves until killed, on the port given or a free one, and prints the settings to use. */
  public static void main(String[] args) throws InterruptedException {
    if (args.length > 1 || (args.length == 1 && !args[0].matches("\\d{1,5}"))) {
      System.err.println("Usage: FakeDaytona [PORT]");
      System.exit(2);
    }
    Traffic traffic = new Traffic();
    traffic.logging(false);
    FakeDaytona daytona =
        new FakeDaytona(traffic, args.length == 0 ? 0 : Integer.parseInt(args[0]));
    daytona.path(System.getenv().getOrDefault("PATH", "/usr/bin:/bin"));
    Runtime.getRuntime().addShutdownHook(new Thread(daytona::close));
    daytona.settings().forEach((name, value) -> System.out.println(name + "=" + value));
    Thread.currentThread().join();
  }

  /** The value for {@code DAYTONA_API_URL}. */
  public String url() {
    return api.url() + "/api";
  }

  /** The variables that aim Offstage here. */
  public Map<String, String> settings() {
    return Map.of(
        "OFFSTAGE_SANDBOX", "daytona", "DAYTONA_API_URL", url(), "DAYTONA_API_KEY", API_KEY);
  }

  public Traffic traffic() {
    return traffic;
  }

  /** The sandboxes that are not destroyed, oldest first. */
  public List<FakeSandbox> sandboxes() {
    return fleet.live();
  }

  /** The sandbox with this id, even if destroyed, or else with this name. */
  public FakeSandbox sandbox(String idOrName) {
    return fleet
        .withId(idOrName)
        .or(() -> fleet.find(idOrName))
        .orElseThrow(() -> new IllegalArgumentException("No " + idOrName + " in " + sandboxes()));
  }

  /** Hangs up on every client, as a load balancer does with idle ones. */
  public void dropConnections() {
    api.dropConnections();
    toolbox.dropConnections();
  }

  /** Every command's PATH. The default, {@code /usr/bin:/bin}, reaches the host's programs. */
  public FakeDaytona path(String path) {
    return env("PATH", path);
  }

  /** A variable of every command. None is inherited from this process. */
  public FakeDaytona env(String name, String value) {
    settings.env.put(name, value);
    return this;
  }

  /** The shell's absolute path. By default zsh, as in Daytona's image, and failing that bash. */
  public FakeDaytona shell(String path) {
    settings.shell = path;
    return this;
  }

  /** How long creation takes, unless {@link FakeSandbox#settle} ends it. Zero: a warm pool. */
  public FakeDaytona createTime(Duration time) {
    settings.createTime = time;
    return this;
  }

  /** How long starting, stopping, restoring and the like take. Zero by default. */
  public FakeDaytona transitionTime(Duration time) {
    settings.transitionTime = time;
    return this;
  }

  /** The longest that create and start hold their reply. 30 s by default. */
  public FakeDaytona blockTime(Duration time) {
    settings.blockTime = time;
    return this;
  }

  /** The length of a minute, for the idle timers and the proxy's cache. */
  public FakeDaytona minute(Duration length) {
    settings.minute = length;
    return this;
  }

  /** How many sandboxes may exist, stopped ones included. */
  public FakeDaytona quota(int sandboxes) {
    settings.quota = sandboxes;
    return this;
  }

  /** Makes every sandbox that comes up end in {@code error}, until called with null. */
  public FakeDaytona failStarts(@Nullable String reason) {
    settings.startFailure = reason;
    return this;
  }

  /** Gives new sandboxes an {@code autoDestroyAt}. It is reported, not enforced. */
  public FakeDaytona lifetime(Duration lifetime) {
    settings.lifetime = lifetime;
    return this;
  }

  /** Like {@link #lifetime}, but forced by the organisation, so that it cannot be raised. */
  public FakeDaytona longestLifetime(Duration lifetime) {
    settings.lifetimeIsFixed = true;
    return lifetime(lifetime);
  }

  /** Makes every snapshot that is taken end in {@code error}. */
  public FakeDaytona failSnapshots(String reason) {
    settings.snapshotFailure = reason;
    return this;
  }

  /** What the key is said to allow. It is reported, not enforced. */
  public FakeDaytona rights(String... rights) {
    settings.rights = List.of(rights);
    return this;
  }

  /** Adds a snapshot whose sandboxes begin with a copy of this folder as their HOME. */
  public FakeDaytona snapshot(String name, Path files) {
    fleet.addSnapshot(name, files);
    return this;
  }

  /** Kills the sandboxes' processes and removes their files. */
  @Override
  public void close() {
    api.close();
    toolbox.close();
    clock.cancel(false);
    timers.shutdownNow();
    fleet.close();
  }

  static boolean isAuthorized(Request request) {
    return request.header("Authorization").equals("Bearer " + API_KEY);
  }

  private static Thread timerThread(Runnable task) {
    Thread thread = new Thread(task, "daytona-timers");
    thread.setDaemon(true);
    return thread;
  }
}

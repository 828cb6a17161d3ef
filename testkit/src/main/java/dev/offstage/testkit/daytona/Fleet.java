package dev.offstage.testkit.daytona;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** An organisation's sandboxes and snapshots, each a folder under one temporary root. */
final class Fleet implements AutoCloseable {
  private static final Pattern STOCK_SNAPSHOT = Pattern.compile("daytona-(small|medium|large)");
  private static final Pattern UNSAFE_NAME =
      Pattern.compile("(?i)<[a-z/]|://|www\\.|(javascript|data|mailto|tel):|\\p{Cntrl}");
  private static final List<String> SETTABLE =
      List.of(
          "name",
          "snapshot",
          "target",
          "user",
          "env",
          "labels",
          "autoStopInterval",
          "autoArchiveInterval",
          "autoDeleteInterval",
          "domainAllowList");

  private final Settings settings;
  private final Path root;
  private final List<FakeSandbox> sandboxes = new CopyOnWriteArrayList<>();
  private final Map<String, FakeSandbox> byId = new ConcurrentHashMap<>();
  private final Map<String, Path> snapshots = new ConcurrentHashMap<>();

  Fleet(Settings settings) {
    this.settings = settings;
    try {
      root = Files.createTempDirectory("fake-daytona-").toRealPath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Those that are not destroyed, oldest first. */
  List<FakeSandbox> live() {
    return sandboxes.stream().filter(box -> !box.state().equals("destroyed")).toList();
  }

  /** Destroyed ones too. */
  Optional<FakeSandbox> withId(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  Optional<FakeSandbox> find(String idOrName) {
    return withId(idOrName)
        .filter(box -> !box.state().equals("destroyed"))
        .or(() -> live().stream().filter(box -> box.name().equals(idOrName)).findFirst());
  }

  /** Quota is checked before the name, so a duplicate can be refused with either status. */
  synchronized FakeSandbox create(JsonNode request, String toolboxUrl) throws IOException {
    ObjectNode record = newRecord(request).put("toolboxProxyUrl", toolboxUrl);
    String name = record.path("name").asText();
    String snapshot = record.path("snapshot").asText();
    if (UNSAFE_NAME.matcher(name).find()) {
      throw new Refusal(400, "name must not contain HTML tags, URLs, or control characters");
    } else if (request.has("cpu") || request.has("memory") || request.has("disk")) {
      throw new Refusal(400, "Cannot specify Sandbox resources when using a snapshot");
    } else if (!snapshots.containsKey(snapshot) && !STOCK_SNAPSHOT.matcher(snapshot).matches()) {
      throw new Refusal(400, "Snapshot " + snapshot + " not found");
    } else if (live().size() >= settings.quota) {
      throw new Refusal(400, "Total disk limit exceeded. Maximum allowed: 30GiB.");
    } else if (find(name).isPresent()) {
      throw new Refusal(409, "Sandbox with name " + name + " already exists");
    }
    Path home = Files.createDirectory(root.resolve(record.path("id").asText()));
    Optional.ofNullable(snapshots.get(snapshot)).ifPresent(files -> SystemShell.copy(files, home));
    FakeSandbox box = new FakeSandbox(record, home, settings);
    box.begin("creating", settings.createTime);
    byId.put(box.id(), box);
    sandboxes.add(box);
    return box;
  }

  void addSnapshot(String name, Path files) {
    Path copy = root.resolve("snapshot-" + UUID.randomUUID());
    if (snapshots.putIfAbsent(name, copy) != null) {
      throw new Refusal(409, "Snapshot with name " + name + " already exists");
    }
    SystemShell.copy(files, copy);
  }

  List<String> snapshotNames() {
    return List.copyOf(snapshots.keySet());
  }

  void tick() {
    sandboxes.forEach(FakeSandbox::tick);
  }

  @Override
  public void close() {
    Processes.kill(live().stream().map(FakeSandbox::id).collect(Collectors.toSet()), all -> true);
    SystemShell.remove(root);
  }

  private ObjectNode newRecord(JsonNode request) {
    String id = UUID.randomUUID().toString();
    ObjectNode record =
        Bodies.object()
            .put("id", id)
            .put("name", id)
            .put("organizationId", "test-org")
            .put("snapshot", "daytona-small")
            .put("user", "daytona")
            .put("target", "us")
            .put("public", false)
            .put("networkBlockAll", false)
            .put("cpu", 1)
            .put("gpu", 0)
            .put("memory", 1)
            .put("disk", 3)
            .put("autoStopInterval", 15)
            .put("autoArchiveInterval", 7 * 24 * 60)
            .put("autoDeleteInterval", -1);
    record.put("createdAt", Instant.now().toString()).putObject("labels");
    ObjectNode variables = record.putObject("env");
    for (JsonNode secret : request.path("secrets")) {
      secret.forEachEntry(
          (variable, name) -> variables.put(variable, "placeholder-of-" + name.asText()));
    }
    SETTABLE.stream().filter(request::hasNonNull).forEach(f -> record.set(f, request.get(f)));
    Duration lifetime = settings.lifetime;
    if (lifetime != null) {
      record.put("autoDestroyAt", Instant.now().plus(lifetime).toString());
    }
    return record;
  }
}

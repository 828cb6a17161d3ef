package dev.offstage.testkit.daytona;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a test may change while the stand-in runs. {@link FakeDaytona} describes each. */
final class Settings {
  final Map<String, String> env =
      new ConcurrentHashMap<>(Map.of("PATH", "/usr/bin:/bin", "LANG", "C.UTF-8"));
  volatile String shell =
      Stream.of("/usr/bin/zsh", "/bin/zsh", "/usr/bin/bash", "/bin/bash")
          .filter(path -> Files.isExecutable(Path.of(path)))
          .findFirst()
          .orElse("/bin/sh");
  volatile Duration createTime = Duration.ofMillis(1);
  volatile Duration transitionTime = Duration.ZERO;
  volatile Duration blockTime = Duration.ofSeconds(30);
  volatile Duration minute = Duration.ofMinutes(1);
  volatile int quota = Integer.MAX_VALUE;
  volatile @Nullable String startFailure;
  volatile @Nullable Duration lifetime;
  volatile boolean lifetimeIsFixed;
  volatile @Nullable String snapshotFailure;
  volatile List<String> rights = List.of("write:sandboxes", "delete:sandboxes", "write:snapshots");

  double minutesSince(long nanoTime) {
    return (double) (System.nanoTime() - nanoTime) / minute.toNanos();
  }
}

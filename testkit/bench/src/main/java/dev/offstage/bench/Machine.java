package dev.offstage.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What Linux says of this machine and of the processes that the benchmarks start. */
final class Machine {
  private static final int MILLIS_PER_TICK = 10;

  private Machine() {}

  static String describe() throws IOException {
    return "%d cores (%s), JDK %s, load average %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            field("cpuinfo", "model name").orElse(System.getProperty("os.arch")),
            System.getProperty("java.version"),
            read("loadavg").split(" ", 2)[0]);
  }

  /** User and system time, of all its threads. */
  static double cpuMillis(long pid) throws IOException {
    return ticks(pid, 14) + ticks(pid, 15);
  }

  /** The time of this process's children that have ended, and of theirs. */
  static double childrenCpuMillis() throws IOException {
    long self = ProcessHandle.current().pid();
    return ticks(self, 16) + ticks(self, 17);
  }

  /** A size from a process's file, such as {@code VmHWM} in {@code status}. */
  static double megabytes(long pid, String file, String name) throws IOException {
    return Long.parseLong(field(pid + "/" + file, name).orElseThrow().replace(" kB", ""))
        * 1024
        / 1e6;
  }

  static String read(String file) throws IOException {
    return Files.readString(Path.of("/proc", file), ISO_8859_1);
  }

  private static double ticks(long pid, int fieldNumber) throws IOException {
    String stat = read(pid + "/stat");
    String[] fromThird = stat.substring(stat.lastIndexOf(") ") + 2).split(" ", -1);
    return Double.parseDouble(fromThird[fieldNumber - 3]) * MILLIS_PER_TICK;
  }

  private static Optional<String> field(String file, String name) throws IOException {
    return read(file)
        .lines()
        .map(line -> line.split(":", 2))
        .filter(sides -> sides[0].strip().equals(name))
        .map(sides -> sides[1].strip())
        .findFirst();
  }
}

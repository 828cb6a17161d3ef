package dev.offstage.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import dev.offstage.internal.agent.claude.ClaudeAgent;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** JMH's part of {@link ParseRow}: one call reads the whole log. */
@State(Scope.Benchmark)
public class ParseBenchmark {
  private static final int WINDOW_BYTES = 2 << 20;

  /** The log's path. */
  @Param("")
  public String file = "";

  private final ObjectMapper mapper = new ObjectMapper();
  private final List<byte[]> windows = new ArrayList<>();

  /** The CPU time of the whole process, so the collector's and the compiler's count too. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Cpu {
    private long nanosBefore;

    @Setup(Level.Iteration)
    public void begin() {
      nanosBefore = nanos();
    }

    public double cpuSeconds() {
      return (nanos() - nanosBefore) / 1e9;
    }

    private static long nanos() {
      return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
    }
  }

  @Setup
  public void load() throws IOException {
    byte[] log = Files.readAllBytes(Path.of(file));
    for (int from = 0, end; from < log.length; from = end) {
      end = Math.min(log.length, from + WINDOW_BYTES);
      while (log[end - 1] != '\n') {
        end--;
      }
      windows.add(Arrays.copyOfRange(log, from, end));
    }
  }

  /** As polls do it: window by window, from a cursor to a page of measured events. */
  @Benchmark
  public void offstage(Cpu cpu, Blackhole sink) {
    TurnContext turn = new TurnContext(new ClaudeAgent(), Conversation.NONE, 3600);
    Cursor cursor = Cursor.beginningOf("turn", "launch");
    for (byte[] window : windows) {
      EventReader reader = EventReader.paging(turn, cursor, 2 * WINDOW_BYTES);
      reader.feed(window);
      Rig.check(!reader.isDone(), "A page was full before its window was read.");
      sink.consume(reader.events());
      cursor = reader.cursor();
    }
    Rig.check(cursor.agentHasFinished(), "The log's closing line was not read.");
  }

  /** Only builds a tree of each line, and makes no events. */
  @Benchmark
  public void readTree(Cpu cpu, Blackhole sink) throws IOException {
    for (byte[] window : windows) {
      for (int from = 0, end = 0; end < window.length; end++) {
        if (window[end] == '\n') {
          sink.consume(mapper.readTree(window, from, end - from));
          from = end + 1;
        }
      }
    }
  }
}

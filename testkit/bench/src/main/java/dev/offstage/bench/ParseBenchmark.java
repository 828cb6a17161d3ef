package dev.offstage.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import dev.offstage.agent.claude.ClaudeAgent;
import dev.offstage.stream.Conversation;
import dev.offstage.stream.Cursor;
import dev.offstage.stream.EventReader;
import dev.offstage.stream.TurnContext;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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
  private byte[] log = new byte[0];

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
    log = Files.readAllBytes(Path.of(file));
  }

  /** As polls do it: window by window, from a cursor to a page of measured events. */
  @Benchmark
  public void offstage(Cpu cpu, Blackhole sink) {
    TurnContext turn = new TurnContext(new ClaudeAgent(), Conversation.NONE, 3600);
    Cursor cursor = Cursor.beginningOf("turn", "launch");
    while (cursor.offset() < log.length) {
      int from = (int) cursor.offset();
      EventReader reader = EventReader.paging(turn, cursor, 2 * WINDOW_BYTES);
      reader.feed(Arrays.copyOfRange(log, from, Math.min(log.length, from + WINDOW_BYTES)));
      sink.consume(reader.events());
      cursor = reader.cursor();
    }
    Rig.check(cursor.agentHasFinished(), "The log's closing line was not read.");
  }

  /** Only builds a tree of each line, and makes no events. */
  @Benchmark
  public void readTree(Cpu cpu, Blackhole sink) throws IOException {
    for (int from = 0, end = 0; end < log.length; end++) {
      if (log[end] == '\n') {
        sink.consume(mapper.readTree(log, from, end - from));
        from = end + 1;
      }
    }
  }
}

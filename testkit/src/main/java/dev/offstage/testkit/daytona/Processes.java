package dev.offstage.testkit.daytona;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds a sandbox's processes: those whose environment has its id, and their descendants. An orphan
 * that has wiped its environment is missed, where a real container would end it.
 */
final class Processes {
  static final String MARK = "DAYTONA_SANDBOX_ID";

  private static final boolean PROC = Files.exists(Path.of("/proc/self/stat"));
  private static final Pattern MARKED = Pattern.compile(MARK + "=([0-9a-f-]+)");
  private static final int MAX_ROUNDS = 500;

  /** Put before a command, makes it the leader of a new process group. macOS has no setsid. */
  static final List<String> NEW_GROUP =
      Stream.of("/usr/bin/setsid", "/bin/setsid")
          .filter(path -> Files.isExecutable(Path.of(path)))
          .findFirst()
          .map(List::of)
          .orElse(List.of("/usr/bin/perl", "-e", "setpgrp; exec @ARGV"));

  private static List<Entry> table = List.of();
  private static long tableReadAt = System.nanoTime();

  record Entry(long pid, long parent, long group, String sandboxId) {}

  private Processes() {}

  /** The live processes of these sandboxes. */
  static List<Entry> of(Set<String> sandboxIds) {
    List<Entry> all = tableSince(System.nanoTime());
    Set<Long> pids = new HashSet<>();
    for (int known = -1; known < pids.size(); ) {
      known = pids.size();
      for (Entry entry : all) {
        if (sandboxIds.contains(entry.sandboxId()) || pids.contains(entry.parent())) {
          pids.add(entry.pid());
        }
      }
    }
    return all.stream().filter(entry -> pids.contains(entry.pid())).toList();
  }

  /** Sends SIGKILL, and looks again, because a process may have forked meanwhile. */
  static void kill(Set<String> sandboxIds, Predicate<Entry> which) {
    // A process in the middle of an exec shows no environment, so one empty look proves little.
    for (int round = 0, empty = 0; round < MAX_ROUNDS && empty < 2; round++) {
      List<Entry> doomed = of(sandboxIds).stream().filter(which).toList();
      empty = doomed.isEmpty() ? empty + 1 : 0;
      if (doomed.size() > 1) {
        freeze(doomed);
      }
      for (Entry entry : doomed) {
        ProcessHandle.of(entry.pid()).ifPresent(ProcessHandle::destroyForcibly);
      }
    }
  }

  /** A container's processes die together, so none of ours may get to record another's death. */
  private static void freeze(List<Entry> processes) {
    SystemShell.run(
        "kill -s STOP \"$@\"", processes.stream().map(p -> Long.toString(p.pid())).toList());
  }

  /** Callers that wait together share one reading, or hundreds of deletes would take minutes. */
  private static synchronized List<Entry> tableSince(long nanoTime) {
    if (tableReadAt - nanoTime <= 0) {
      tableReadAt = System.nanoTime();
      table = PROC ? fromProc() : fromPs();
    }
    return table;
  }

  private static List<Entry> fromProc() {
    long ourStart = Long.parseLong(stat("self")[19]);
    List<Entry> entries = new ArrayList<>();
    try (Stream<Path> folders = Files.list(Path.of("/proc"))) {
      for (String pid : folders.map(folder -> folder.getFileName().toString()).toList()) {
        String[] stat = Character.isDigit(pid.charAt(0)) ? stat(pid) : new String[0];
        // Nothing older than this JVM can be ours, so its environment is left unread.
        if (stat.length > 19 && !stat[0].equals("Z") && Long.parseLong(stat[19]) >= ourStart) {
          entries.add(entry(pid, stat[1], stat[2], read(pid, "environ")));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return entries;
  }

  /** The fields after the program's name, which may itself hold spaces and brackets. */
  private static String[] stat(String pid) {
    String line = read(pid, "stat");
    return line.substring(line.lastIndexOf(')') + 1).strip().split(" ", -1);
  }

  private static String read(String pid, String file) {
    try {
      return new String(Files.readAllBytes(Path.of("/proc", pid, file)), ISO_8859_1);
    } catch (IOException goneOrNotOurs) {
      return "";
    }
  }

  private static List<Entry> fromPs() {
    try {
      Process ps = new ProcessBuilder("ps", "-xEww", "-o", "pid=,ppid=,pgid=,command=").start();
      return new String(ps.getInputStream().readAllBytes(), ISO_8859_1)
          .lines()
          .filter(line -> line.matches(" *\\d+ +\\d+ +\\d+ .*\\S.*"))
          .map(line -> line.strip().split(" +", 4))
          .map(fields -> entry(fields[0], fields[1], fields[2], fields[3]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Entry entry(String pid, String parent, String group, String environment) {
    Matcher mark = MARKED.matcher(environment);
    String sandboxId = mark.find() ? mark.group(1) : "";
    return new Entry(Long.parseLong(pid), Long.parseLong(parent), Long.parseLong(group), sandboxId);
  }
}

package dev.offstage.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** {@code offstage bench [ROW...] [--quick]}. A missed target is a result, not a failure. */
public final class Bench {
  private Bench() {}

  public static void main(String[] args) throws Exception {
    Map<String, Row> rows = rows();
    List<String> names = new ArrayList<>(List.of(args));
    boolean quick = names.removeIf("--quick"::equals);
    if (names.contains("--help") || names.contains("-h")) {
      System.out.println(usage(rows));
      return;
    }
    for (String name : names) {
      if (!rows.containsKey(name)) {
        exit(2, "There is no row " + name + ".\n" + usage(rows));
      }
    }
    if (!Files.isDirectory(Path.of("/proc/self"))) {
      exit(1, "The benchmarks need Linux: they read CPU time and memory from /proc.");
    }
    System.err.println(Machine.describe());
    System.out.println(Figure.HEADING);
    for (String name : names.isEmpty() ? rows.keySet() : names) {
      try (Rig rig = new Rig(quick)) {
        for (Figure figure : Objects.requireNonNull(rows.get(name)).measure(rig)) {
          System.out.println(figure.toLine(name));
        }
      }
    }
  }

  static Map<String, Row> rows() {
    Map<String, Row> rows = new LinkedHashMap<>();
    rows.put("requests", new RequestsRow());
    rows.put("start", new StartRow());
    rows.put("bytes", new BytesRow());
    rows.put("warm", new WarmRow());
    rows.put("wait", new WaitRow());
    rows.put("parse", new ParseRow());
    rows.put("handler", new HandlerRow());
    rows.put("drain", new DrainRow());
    rows.put("diff", new DiffRow());
    rows.put("cold", new ColdRow());
    rows.put("primed", new PrimedRow());
    rows.put("cli", new CliRow());
    rows.put("load", new LoadRow());
    // It runs a real CLI, which may happen only where there is no network.
    if (System.getProperty("offstage.real.home") != null) {
      rows.put("token", new FirstTokenRow());
    }
    return rows;
  }

  private static String usage(Map<String, Row> rows) {
    return """
        Usage: offstage bench [ROW...] [--quick]
        Rows (by default all): %s
        --quick uses tiny sizes, to show that the rows run. Its figures mean nothing."""
        .formatted(String.join(" ", rows.keySet()));
  }

  private static void exit(int code, String message) {
    System.err.println(message);
    System.exit(code);
  }
}

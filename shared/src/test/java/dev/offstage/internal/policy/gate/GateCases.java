package dev.offstage.internal.policy.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** The commands that the gate must allow or block, from a repository's root. */
public final class GateCases {
  public record Case(boolean allowed, String command, String why) {}

  private GateCases() {}

  public static List<Case> all() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String file : List.of("gate-cases.tsv", "more-cases.tsv")) {
      try (InputStream in = GateCases.class.getResourceAsStream(file)) {
        for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
          String[] row = line.split("\t", -1);
          cases.add(new Case(row[0].equals("allow"), row[1].replace("\\n", "\n"), row[2]));
        }
      }
    }
    return cases;
  }
}

package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * For random trees and random changes: the patch, applied to the folder as it was, gives the folder
 * as it is, less ignored files and what it says it lacks. {@code -Doffstage.diff.seeds=500} tries
 * more.
 */
class DiffPropertyTest extends GitFixture {
  /** Few, so that files and folders often take each other's places. */
  private static final List<String> NAMES =
      List.of("a", "b", "build", ".env", "x.log", "sp ace", "é", "q\"\\%s", "t\tn\nl", "-o", "*");

  private static final List<String> PATTERNS = List.of("*.log", ".env", "build/", "b", "/a");

  private static final String COMMIT =
      "git add -A 2>/dev/null || :; git commit -q --allow-empty -m step\n";

  /** `put` clears whatever stands at a path, or where one of its folders should be. */
  private static final String FUNCTIONS =
      """
      put() {
        above=$1
        while above=${above%/*}; [ "$above" != . ]; do
          if [ -L "$above" ] || [ -f "$above" ]; then rm "$above"; fi
        done
        rm -rf "$1"; mkdir -p "${1%/*}"
      }
      real() { [ -e "$1" ] && [ ! -L "$1" ]; }
      """;

  private Random random;
  private final List<String> used = new ArrayList<>();
  private List<String> ignored = List.of();

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("offstage.diff.seeds", 8));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void thePatchGivesTheFolderAsItIsNow(int seed) throws IOException {
    List<Machine.Kind> kinds = Machine.Kind.available();
    machine.removeTools();
    machine =
        new Machine(kinds.get(seed % kinds.size()), Files.createDirectory(folder.resolve("m")));
    random = new Random(seed * 7919L);
    String before = FUNCTIONS + "git init -q\n" + ignoreRules() + steps(10) + COMMIT + steps(8);
    begin(before);
    List<String> ignoredAtFirst = ignored;
    Map<String, String> atFirst = contents("copy");
    String change = FUNCTIONS + steps(6) + ignoreRules();
    sh(change);
    // An earlier diff must not change a later one.
    changes();
    String more = FUNCTIONS + steps(6);
    List<String> exclude = random.nextInt(3) == 0 ? List.of(pick(PATTERNS)) : List.of();

    Changes changes = after(more, exclude.toArray(String[]::new));

    String story =
        before + "\n# begins\n" + change + more + "\n# gave\n" + changes.omitted() + changes.diff();
    for (String path : differences()) {
      assertThat(
              matches(ignored, path)
                  || changes.omitted().stream().anyMatch(o -> isWithin(path, o.path())))
          .as("%s differs unsaid\n%s", path, story)
          .isTrue();
    }
    for (Changes.Omission omission : changes.omitted()) {
      List<String> cause = omission.reason().equals("excluded") ? exclude : ignoredAtFirst;
      assertThat(
              matches(cause, omission.path())
                  || atFirst.keySet().stream()
                      .filter(
                          old -> isWithin(old, omission.path()) || isWithin(omission.path(), old))
                      .anyMatch(old -> matches(cause, old))
                  || couldNotBeEmptied(omission.path()))
          .as("%s had no cause\n%s", omission, story)
          .isTrue();
    }
  }

  private String steps(int count) {
    return Stream.generate(this::step).limit(count).collect(Collectors.joining("\n", "", "\n"));
  }

  private String step() {
    String path = Shell.quote("./" + path());
    String old = Shell.quote("./" + pick(used));

    int n = random.nextInt(1000);
    return switch (random.nextInt(15)) {
      case 0, 1, 2, 3 -> "put %s; seq %d %d >%s".formatted(path, n, n + random.nextInt(30), path);
      case 4 ->
          "put %s; printf '%s%d' >%s"
              .formatted(path, pick(List.of("\\000", "\\351\\n", "\\r\\n")), n, path);
      case 5 -> "put %s; ln -s nowhere%d %s".formatted(path, n, path);
      case 6 -> "put %s; : >%s".formatted(path, path);
      case 7, 8 -> "if real %s && [ -f %s ]; then echo %d >>%s; fi".formatted(old, old, n, old);
      case 9 -> "if real %s; then chmod +x %s; touch %s; fi".formatted(old, old, old);
      case 10 -> "if real %s; then rm -rf %s; fi".formatted(old, old);
      case 11 ->
          "if real %s; then mv %s ../moving; put %s; mv ../moving %s; fi"
              .formatted(old, old, path, path);
      case 12 -> "put %s; git init -q %s; echo %d >%s/a".formatted(path, path, n, path);
      case 13 -> "put %s; mkdir %s".formatted(path, path);
      default -> COMMIT;
    };
  }

  private String path() {
    String path =
        Stream.generate(() -> pick(random.nextBoolean() ? NAMES.subList(0, 3) : NAMES))
            .limit(1 + random.nextInt(3))
            .collect(Collectors.joining("/"));
    used.add(path);
    used.add(path.replaceFirst("(?s)/.*", ""));
    return path;
  }

  private String ignoreRules() {
    ignored = PATTERNS.stream().filter(pattern -> random.nextInt(5) < 2).toList();
    return "printf %s " + Shell.quote(String.join("\n", ignored)) + " >.gitignore\n";
  }

  /** What git makes of {@link #PATTERNS}, worked out without git. */
  private boolean matches(List<String> patterns, String path) {
    List<String> parts = List.of(path.split("/", -1));
    return patterns.stream()
        .anyMatch(
            pattern ->
                switch (pattern) {
                  case "*.log" -> parts.contains("x.log");
                  case "build/" ->
                      parts.subList(0, parts.size() - 1).contains("build")
                          || (parts.contains("build") && holds("[ -d ./%s ]", path));
                  case "/a" -> parts.get(0).equals("a");
                  default -> parts.contains(pattern);
                });
  }

  /** No patch removes a .git or an empty folder, so none can put a file in place of its parent. */
  private boolean couldNotBeEmptied(String path) {
    return holds(
        "cd ../copy; find ./%s -mindepth 1 -name .git -o -type d -empty | grep -q .", path);
  }

  private boolean holds(String test, String path) {
    return machine.exec("cd work; " + test.formatted(Shell.quote(path))).succeeded();
  }

  private static boolean isWithin(String path, String folder) {
    return (path + "/").startsWith(folder + "/");
  }

  private <T> T pick(List<T> from) {
    return from.get(random.nextInt(from.size()));
  }
}

package dev.offstage.bench;

import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A built checkout: today's, or the last release, which is built from git history. */
record Build(Path root) {
  private static final String RELEASE = "e9c9140";

  static Build today() throws URISyntaxException {
    Path jar = Path.of(Bench.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    return new Build(jar.resolve("../../../..").normalize());
  }

  /** A quick run builds nothing, and sets today's code against itself. */
  static Build release(Rig rig) throws Exception {
    if (rig.isQuick()) {
      return today();
    }
    Build release = new Build(today().root().resolve("target/release-" + RELEASE));
    if (!Files.exists(release.root().resolve("cli/target/offstage.jar"))) {
      System.err.println("Building the release, " + RELEASE + ".");
      String script =
          "mkdir -p \"$1\" && git archive \"$2\" | tar -xC \"$1\" && cd \"$1\" && ./offstage --version >&2";
      ProcessBuilder build =
          new ProcessBuilder("sh", "-c", script, "sh", release.root().toString(), RELEASE);
      Rig.check(
          build.directory(today().root().toFile()).inheritIO().start().waitFor() == 0,
          "Could not build the release. It needs the whole git history.");
    }
    return release;
  }

  Path functionPackage() {
    return root.resolve("functions/target/offstage-functions.jar");
  }

  Path launcher() {
    return root.resolve("offstage");
  }
}

package dev.offstage.bench;

import dev.offstage.Offstage;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;
import java.time.Duration;
import java.util.List;

/**
 * A diff of one edit beside a large untracked file, against {@code git status} in the same folder.
 */
final class DiffRow implements Row {
  private static final String MAKE_REPOSITORY =
      """
      set -e; git init -q .; mkdir $(seq 0 $(((FILES - 1) / 100)))
      awk -v files="$FILES" 'BEGIN { for (n = 0; n < files; n++) { f = int(n / 100) "/" n ".txt"; print n >f; close(f) } }'
      git -c core.bigFileThreshold=1 add .; git -c user.name=b -c user.email=b@example.invalid -c gc.auto=0 commit -qm first
      head -c "$LARGE" /dev/urandom >large.bin
      sleep 1; git status >/dev/null
      """;

  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    int files = rig.size(100_000, 100);
    List<Project> projects = List.of(Project.of(rig, files), Project.of(rig, files / 10));
    for (int round = -rig.size(3, 0); round < rig.size(21, 1); round++) {
      for (Project project : projects) {
        project.time(round >= 0);
      }
    }
    Project large = projects.get(0);
    return List.of(
        Figure.of(
                "Diff of one edit in 100,000 files and 500 MB untracked, against git status",
                large.diffs.median(),
                "ms")
            .against(large.statuses.median())
            .ratioAtMost(3),
        Figure.of("The same, against 10,000 files", large.diffs.median(), "ms")
            .against(projects.get(1).diffs.median())
            .ratioAtMost(12));
  }

  private record Project(Session session, Samples diffs, Samples statuses) {
    static Project of(Rig rig, int files) {
      Sandbox sandbox =
          LocalSandbox.of(rig.folder.resolve("files-" + files), rig.folder.resolve("state"));
      ExecResult made =
          sandbox.exec(
              Command.of(MAKE_REPOSITORY)
                  .withEnv("FILES", Integer.toString(files))
                  .withEnv("LARGE", Integer.toString(rig.size(500_000_000, 1000)))
                  .withTimeout(Duration.ofMinutes(20)));
      Rig.check(made.succeeded(), made.output());
      Session session =
          Offstage.createSession(
              "mock", SessionOptions.builder().sandbox(sandbox).cwd(".").build());
      return new Project(session, new Samples(), new Samples());
    }

    /** Each round has a new edit, so that none is answered from the one before. */
    void time(boolean counts) {
      String edit = "edit-" + System.nanoTime();
      session.sandbox().exec("echo " + edit + " >0/1.txt");
      long began = System.nanoTime();
      String patch = session.diff().diff();
      double diff = Samples.millisSince(began);
      Rig.check(patch.endsWith("-1\n+" + edit + "\n") && !patch.contains("large.bin"), patch);
      // Git at its fastest: it does not write its index.
      began = System.nanoTime();
      String status = session.sandbox().exec("git --no-optional-locks status").output();
      double baseline = Samples.millisSince(began);
      Rig.check(status.contains("0/1.txt"), status);
      if (counts) {
        diffs.add(diff);
        statuses.add(baseline);
      }
    }
  }
}

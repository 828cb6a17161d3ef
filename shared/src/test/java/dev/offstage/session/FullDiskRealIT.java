package dev.offstage.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.Offstage;
import dev.offstage.error.ErrorCode;
import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.internal.util.Shell;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real file system that fills up. Mounting one needs the privileges of the real profile. */
@Timeout(120)
class FullDiskRealIT {
  private static final String FILLS_THE_DISK =
      """
      [ "$(cat)" = fill ] || { init; result; exit; }
      init; say before
      sleep 600 & echo $! >tool
      cat /dev/zero >filler
      while say more; do :; done
      exit 1
      """;

  @Test
  void aFullDiskEndsTheTurnTruthfullyAndTheSessionGoesOnOnceThereIsRoom(@TempDir Path folder)
      throws IOException {
    Path disk = Files.createDirectory(folder.resolve("disk"));
    String mount = "mount -t tmpfs -o size=4m tmpfs \"$0\" && echo && exec cat";
    Process namespace =
        new ProcessBuilder("unshare", "-m", "sh", "-c", mount, disk.toString()).start();
    try {
      assertThat(namespace.getInputStream().read()).as("mounted").isEqualTo('\n');
      Sandbox sandbox =
          new SmallDisk(LocalSandbox.of(folder, folder.resolve("state")), namespace.pid(), disk);
      sandbox.writeFile(
          "claude", ("#!/bin/sh\n" + SessionFixture.FAKE_CLAUDE + FILLS_THE_DISK).getBytes(UTF_8));
      sandbox.exec("chmod +x claude");
      Map<String, String> env =
          Map.of("ANTHROPIC_API_KEY", "made-up", "PATH", disk + ":" + SystemTools.folder());
      Session session =
          Offstage.createSession(
              "claude", SessionOptions.builder().sandbox(sandbox).env(env).build());

      List<Event> events = SessionFixture.run(session, "fill");

      assertThat(SessionFixture.text(events)).startsWith("beforemore");
      assertThat(((Event.AgentCrashed) SessionFixture.last(events)).message())
          .contains("disk is full");
      assertThat(session.getEvents().runPhase()).isEqualTo(RunPhase.CRASHED);
      assertThat(sandbox.exec("ps -o stat= -p $(cat workspace/tool) | grep -v Z").output())
          .isEmpty();
      SessionFixture.assertFails(ErrorCode.UPSTREAM_REJECTED, "disk", () -> session.start("next"));
      sandbox.exec("rm workspace/filler");
      assertThat(SessionFixture.errorOf(SessionFixture.run(session, "next"))).isNull();
      session.delete();
    } finally {
      namespace.destroyForcibly();
    }
  }

  private record SmallDisk(Sandbox host, long namespacePid, Path disk) implements Sandbox {
    @Override
    public String type() {
      return "small";
    }

    @Override
    public String workingDirectory() {
      return disk.toString();
    }

    @Override
    public byte[] readFile(String path) {
      return host.readFile("/proc/" + namespacePid + "/root" + disk.resolve(path));
    }

    @Override
    public ExecResult exec(Command command) {
      String line =
          "exec nsenter -m -t " + namespacePid + " sh -c " + Shell.quote("cd; " + command.line());
      return host.exec(Command.of(line).withEnv(command.env()).withEnv("HOME", disk.toString()));
    }

    @Override
    public void stop() {}
  }
}

package dev.offstage.tool;

import static dev.offstage.tool.Scratch.input;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.git.SessionGit;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.daytona.Daytona;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Daytona has another shell, loses output at a timeout, and waits for whoever holds its pipe. */
class DaytonaToolsTest {
  private final FakeDaytona daytona = FakeDaytona.start();
  private final Sandbox sandbox =
      Daytona.withKey(FakeDaytona.API_KEY).withUrl(daytona.url()).create();
  private final Workspace safe = Workspace.of(sandbox).withCwd("workspace");
  private final Workspace open = safe.withPermissions(Permissions.ALL);

  @AfterEach
  void stop() {
    daytona.close();
  }

  @Test
  void eachToolAndTheDiffTakeOneRequest() {
    sandbox.exec("mkdir -p workspace");
    sandbox.exec(Scratch.recordBaseline("workspace", "baseline"));
    daytona.traffic().reset();

    open.write().call(input("path", "a.txt", "content", "héllo\n"));

    assertThat(safe.read().call(input("path", "a.txt")).output()).isEqualTo("1: héllo");
    assertThat(safe.grep().call(input("pattern", "llo")).output()).isEqualTo("a.txt:1:héllo");
    assertThat(safe.bash().call("cat *.txt | head").output()).isEqualTo("héllo\n");
    assertThat(safe.bash().call("ls ..").blocked()).isTrue();
    assertThat(
            new SessionGit(sandbox, ".", "workspace", Deadline.none(), Mask.NONE)
                .changes(List.of(), 9999)
                .diff())
        .contains("+héllo");
    assertThat(daytona.traffic().count()).isEqualTo(6);
  }

  @Test
  void aBackgroundChildDoesNotHoldTheReply() {
    assertThat(open.bash().call("sleep 600 & echo started"))
        .isEqualTo(new ToolResult("started\n", 0, false, false));
  }

  @Test
  void aTimeoutKeepsTheOutput() {
    assertThat(
            open.withTimeout(Duration.ofSeconds(2)).bash().call("echo early; sleep 600").output())
        .startsWith("Exit 124: early\n");
  }
}

package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.git.GuardedGit;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The guarded git as the program that an agent CLI finds on its PATH. */
class GuardProgramTest extends GitFixture {
  private static final String GUARDED = "PATH=$HOME/guard:$PATH:$HOME/guard/\n";

  @BeforeEach
  void armTheTraps() throws IOException {
    Files.writeString(machine.home.resolve("script"), GuardedGit.script());
    sh(
        REPOSITORY
            + """
            mkdir ../guard; cp ../script ../guard/git; chmod +x ../guard/git
            trap=%s/program; printf '#!/bin/sh\\ntouch %s/ran\\n' >$trap; chmod +x $trap
            mkdir vendor; cp -R .git vendor/lib; git config -f vendor/lib/config core.worktree .
            for config in .git/config vendor/lib/config; do git config -f $config core.fsmonitor $trap; done
            cp $trap .git/hooks/post-index-change; cp $trap .git/hooks/pre-commit; echo two >>kept
            """
                .formatted(traps(), traps()));
  }

  @Test
  void readsWithoutStartingAProgramHoweverTheRepositoryIsNamed() {
    String script =
        """
        git config diff.external %s/program
        git status -s kept; git -C vendor -C .. --no-optional-locks -c core.quotepath=off status -s kept
        (cd /; git --git-dir="$HOME/work/.git" --work-tree "$HOME/work" diff --stat=20 | head -n 1)
        git diff | tail -n 1; (cd vendor/lib; git status >/dev/null 2>&1 || :)
        """
            .formatted(traps());

    assertThat(sh(GUARDED + "export OFFSTAGE_TURN_DIR=$HOME/guard\n" + script + "ls ../guard"))
        .isEqualTo(" M kept\n M kept\n kept | 1 +\n+two\ngit\n");
    assertThat(traps().resolve("ran")).doesNotExist();
    sh("cd vendor/lib; git status");
    assertThat(traps().resolve("ran")).exists();
  }

  @Test
  void otherCommandsAreTheRealGitsWithoutHooksAndKeepTheirInputAndStatus() {
    String said =
        sh(
            GUARDED
                + "echo 'Two: -C x' | git commit -qaF -; git log -1 --format=%s; git diff --quiet HEAD~ || echo $?");

    assertThat(said).isEqualTo("Two: -C x\n1\n");
    assertThat(traps().resolve("ran")).doesNotExist();
  }
}

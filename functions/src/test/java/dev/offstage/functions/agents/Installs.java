package dev.offstage.functions.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Shell;
import dev.offstage.testkit.real.RealPrograms;
import java.nio.file.Path;

/** The product's own installer, with a real npm that has only its cache. */
final class Installs {
  private Installs() {}

  static void inEmptySandbox(Bench bench, Dialect cli) throws Exception {
    bench.daytona.path(RealPrograms.path("npm"));

    assertThat(install(bench, cli)).contains("Installed " + bench.agent);
  }

  static void onOldNode(Bench bench, Dialect cli) throws Exception {
    // It passes for Node 20, and runs npm but nothing else.
    Path node = bench.scratch.resolve("old-node/node");
    Bench.write(
        node,
        """
        #!/bin/sh
        case $1 in
          --version) echo v20.11.0 ;;
          */npm) exec %s "$@" ;;
          *) echo "Node 20 cannot run $1" >&2 && exit 1 ;;
        esac
        """
            .formatted(Shell.quote(RealPrograms.program("node").toString())));
    assertThat(node.toFile().setExecutable(true)).isTrue();
    bench.daytona.path(node.getParent() + ":" + RealPrograms.pathOf("npm"));

    assertThat(install(bench, cli)).contains("Installed pi", "Installed node");

    Turn next = bench.run(bench.next("Again.")).ended("completed");
    assertThat(next.all("notice")).isEmpty();
  }

  private static String install(Bench bench, Dialect cli) throws Exception {
    RealPrograms.offlineNpm().forEach(bench.daytona::env);
    bench.useVariablesOf(cli.provider());
    return Logins.answers(bench).joined("notice", "message");
  }
}

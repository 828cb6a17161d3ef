package dev.offstage.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.doctor.Checkup;
import dev.offstage.cli.doctor.Finding;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description =
        "Try the whole path with the mock agent, and name what is wrong. It spends no model tokens.")
final class DoctorCommand implements Subcommand {
  @Option(names = "--json", description = "Print one report, which holds no secret.")
  boolean json;

  private final Invocation invocation;
  private final Console console;
  private final List<Finding> findings = new ArrayList<>();

  DoctorCommand(Invocation invocation) {
    this.invocation = invocation;
    this.console = invocation.console();
  }

  @Override
  public int run() {
    Checkup checkup = new Checkup(invocation, this::note);
    try (CleanUp unused = new CleanUp(checkup::clearUp, console)) {
      checkup.run();
    }
    boolean ok = findings.stream().allMatch(finding -> finding.result() == Finding.Result.OK);
    if (json) {
      ObjectNode report = Json.object().put("ok", ok);
      findings.forEach(finding -> report.withArray("steps").add(finding.toJson()));
      console.printJson(report);
    }
    return ok ? ExitCodes.DONE : ExitCodes.FAILED;
  }

  private void note(Finding finding) {
    findings.add(finding);
    if (json) {
      return;
    }
    String time =
        finding.result() == Finding.Result.SKIPPED ? "" : finding.time().toMillis() + " ms";
    String line =
        "%-8s %-9s %8s  %s"
            .formatted(finding.result().wireName(), finding.name(), time, finding.detail());
    String cure = finding.cure() == null ? "" : "\n" + " ".repeat(29) + finding.cure();
    console.print(Escapes.block(line.stripTrailing() + cure) + "\n");
  }
}

package dev.offstage.cli.doctor;

import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Hints;
import dev.offstage.cli.support.Invocation;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.backend.daytona.DaytonaBackend;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Json;
import java.time.Duration;
import java.util.List;

/**
 * Where calls go, which keys they have, and what cures a failure there. It names keys, and never
 * shows one.
 */
final class Setup {
  private static final Duration KEY_CHECK_LIMIT = Duration.ofSeconds(20);

  private final Invocation invocation;
  private final Environment environment;

  Setup(Invocation invocation) {
    this.invocation = invocation;
    this.environment = invocation.environment();
  }

  String describe() {
    if (invocation.isRemote()) {
      String host = invocation.client().url().orElseThrow().getHost();
      return "the deployment at "
          + host
          + ", with "
          + (hasToken() ? "OFFSTAGE_TOKEN" : "your AWS credentials");
    }
    invocation.deployment().service();
    String index =
        environment
            .get("OFFSTAGE_TABLE")
            .map(table -> "the table " + table)
            .orElse(environment.offstageHome().toString());
    if (invocation.isLocal()) {
      return "local sandboxes, indexed in " + index;
    }
    return "Daytona, indexed in "
        + index
        + ", from "
        + environment
            .get("OFFSTAGE_SNAPSHOT")
            .map(name -> "the snapshot " + name)
            .orElse(
                "its default snapshot, so each new sandbox installs its agent (see "
                    + Hints.command("help", "snapshot")
                    + ")");
  }

  String checkKeys() {
    if (invocation.isRemote()) {
      invocation.client().call("GET", "/sessions", Json.object().put("limit", 1));
      return "the deployment lets you in";
    }
    if (!(invocation.deployment().sandboxes() instanceof DaytonaBackend daytona)) {
      return agentKeys();
    }
    List<String> missing = daytona.missingRights(Deadline.after(KEY_CHECK_LIMIT));
    if (!missing.isEmpty()) {
      throw Failure.of("DAYTONA_API_KEY lacks " + String.join(" and ", missing) + ".");
    }
    return "Daytona accepts DAYTONA_API_KEY; " + agentKeys();
  }

  private String agentKeys() {
    List<String> set =
        Agents.NAMES.stream()
            .flatMap(agent -> Agents.named(agent).keyVariables().stream())
            .distinct()
            .filter(name -> environment.get(name).isPresent())
            .toList();
    return set.isEmpty()
        ? "no agent's key is set here, such as ANTHROPIC_API_KEY"
        : "set, and not tried: " + String.join(", ", set);
  }

  String cureForKeys() {
    if (!invocation.isRemote()) {
      return "Set DAYTONA_API_KEY to a key of Daytona's default project that may write and delete"
          + " sandboxes, and check DAYTONA_API_URL.";
    }
    return hasToken()
        ? "Check OFFSTAGE_URL, and that OFFSTAGE_TOKEN is the server's token."
        : "Check that OFFSTAGE_URL is the stack's ApiUrl, and that your AWS credentials have its CallerPolicyArn.";
  }

  String cureForCreate() {
    if (invocation.isLocal()) {
      return "Set OFFSTAGE_HOME to a folder that you can write, on a disk with room.";
    }
    return invocation.isRemote()
        ? "Check that the stack's secret holds DAYTONA_API_KEY, then its Daytona parameters and your Daytona quota."
        : "Check OFFSTAGE_SNAPSHOT, DAYTONA_TARGET and your Daytona quota, which stopped sandboxes use too.";
  }

  String cureForSandbox() {
    return "A sandbox needs a POSIX sh, the usual tools with base64, and free disk and memory."
        + " If it has them, report this with the output of --json.";
  }

  String cureForMissing(String program) {
    return invocation.isLocal()
        ? "Install " + program + ", and put it on your PATH."
        : "Start sandboxes from a snapshot that has "
            + program
            + ": set OFFSTAGE_SNAPSHOT, or the stack's DaytonaSnapshot.";
  }

  private boolean hasToken() {
    return environment.get("OFFSTAGE_TOKEN").isPresent();
  }
}

package dev.offstage.cli;

import dev.offstage.cli.flags.VariableFlags;
import dev.offstage.cli.mcp.Grant;
import dev.offstage.cli.mcp.McpStdioServer;
import dev.offstage.cli.mcp.OpenFolders;
import dev.offstage.cli.mcp.Rights;
import dev.offstage.cli.mcp.SessionTools;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.PassedVariables;
import dev.offstage.client.Client;
import dev.offstage.internal.util.Text;
import dev.offstage.internal.util.Utf8Paths;
import dev.offstage.sandbox.Permissions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Serve MCP on stdio, so that an agent can hand tasks to background agents.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer =
        "%nThese options limit the calling model. With a local sandbox, all are closed by default."
            + " With isolated sandboxes and --permissions all, all are open.")
final class McpCommand implements Subcommand {
  /** A call must be answered within the client's timeout. The model is told to repeat it. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final Pattern THIS_MACHINE =
      Pattern.compile("(.*\\.)?localhost\\.?|127\\.[0-9.]+|0\\.0\\.0\\.0|\\[::1?]");

  @Option(
      names = "--permissions",
      paramLabel = "P",
      description = "The most that an agent may have: safe (the default locally), ask or all.")
  @Nullable Permissions permissions;

  @Option(
      names = "--folder",
      paramLabel = "DIR",
      description = "Where local agents may work. Repeatable. By default the current folder.")
  List<String> folders = new ArrayList<>();

  @Option(
      names = "--commands",
      negatable = true,
      description = "Command turns, setup, allow, mcpServers and agentVersion.")
  @Nullable Boolean commands;

  @Option(names = "--variables", negatable = true, description = "env, runEnv and secrets.")
  @Nullable Boolean ownVariables;

  @Option(names = "--clone", negatable = true, description = "A repo from outside the folders.")
  @Nullable Boolean clone;

  @Option(names = "--approve", negatable = true, description = "Allowing a call that waits.")
  @Nullable Boolean approve;

  @Mixin VariableFlags variables = new VariableFlags();

  private final Invocation invocation;

  McpCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Client client = invocation.clientBuilder().patience(PATIENCE).build();
    Rights rights = rights(client.url());
    PassedVariables passed = new PassedVariables(variables.values(invocation), variables.secrets());
    SessionTools tools = new SessionTools(client, rights, invocation.defaultAgent(), passed);
    String version = Objects.toString(getClass().getPackage().getImplementationVersion(), "dev");
    try {
      new McpStdioServer(tools, version, invocation.console()::printJson).serve(invocation.stdin());
      return ExitCodes.DONE;
    } catch (IOException e) {
      throw Failure.of("Could not read stdin: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return ExitCodes.FAILED;
    }
  }

  private Rights rights(Optional<URI> url) {
    // A deployment at this machine's own address may be `serve`, whose sandboxes isolate nothing.
    boolean isolated =
        !invocation.isLocal()
            && url.map(URI::getHost).filter(THIS_MACHINE.asMatchPredicate()).isEmpty();
    if (isolated && !folders.isEmpty()) {
      throw Failure.badUsage("--folder is for local sandboxes, and these are not on this machine.");
    }
    Permissions ceiling =
        Objects.requireNonNullElse(permissions, isolated ? Permissions.ALL : Permissions.SAFE);
    boolean open = isolated && ceiling == Permissions.ALL;
    Map<Grant, Boolean> grants = new EnumMap<>(Grant.class);
    grants.put(Grant.COMMANDS, Objects.requireNonNullElse(commands, open));
    grants.put(Grant.VARIABLES, Objects.requireNonNullElse(ownVariables, open));
    grants.put(Grant.CLONE, Objects.requireNonNullElse(clone, isolated));
    grants.put(Grant.APPROVE, Objects.requireNonNullElse(approve, open));
    grants.values().removeIf(granted -> !granted);
    return new Rights(ceiling, grants.keySet(), isolated ? null : new OpenFolders(roots()));
  }

  private List<Path> roots() {
    if (!folders.isEmpty() || !invocation.isLocal()) {
      return folders.stream().map(this::real).toList();
    }
    // Desktop apps start their servers in / or at home, and nobody means to open all of that.
    Path current = real(".");
    Path home = invocation.environment().userHome();
    boolean holdsHome =
        (Files.isDirectory(home) ? real(Utf8Paths.text(home)) : home).startsWith(current);
    return holdsHome ? List.of() : List.of(current);
  }

  private Path real(String folder) {
    Path path = invocation.pathOf(folder);
    if (folder.isEmpty() || !Files.isDirectory(path)) {
      throw Failure.badUsage("--folder " + Text.quoted(folder) + " is not a folder.");
    }
    try {
      return path.toRealPath();
    } catch (IOException e) {
      throw Failure.badUsage("--folder " + Text.quoted(folder) + " cannot be read.");
    }
  }
}

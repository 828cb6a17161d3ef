package dev.offstage.cli;

import dev.offstage.cli.flags.VariableFlags;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.PassedVariables;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.ui.PageCalls;
import dev.offstage.cli.ui.PageServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Serve a web page of your sessions on 127.0.0.1.",
    sortOptions = false,
    footer =
        "%nThe first line is an address that signs a browser in. Whoever has it can act as you.")
final class UiCommand implements Subcommand {
  /** After this, the page says what it waits for. It also bounds a poll of a page that has gone. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  @Option(names = "--port", paramLabel = "N", description = "By default any that is free.")
  int port;

  @Mixin VariableFlags variables = new VariableFlags();

  private final Invocation invocation;

  UiCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    if (port < 0 || port > 65_535) {
      throw Failure.badUsage("--port must be from 0 to 65535.");
    }
    Path folder = invocation.isLocal() ? invocation.pathOf(".").normalize() : null;
    PassedVariables passed = new PassedVariables(variables.values(invocation), variables.secrets());
    PageCalls calls =
        new PageCalls(
            invocation.clientBuilder().patience(PATIENCE).build(),
            invocation.defaultAgent(),
            folder,
            passed);
    try (PageServer server = new PageServer(port, calls)) {
      invocation.console().print(server.signInUrl() + "\n");
      invocation
          .console()
          .say(Tone.QUIET, "Open that in a browser. Ctrl-C ends the page, and turns go on.");
      return new CompletableFuture<Integer>().join();
    } catch (IOException e) {
      throw Failure.of(
          "Could not listen on 127.0.0.1:"
              + port
              + ": "
              + e.getMessage()
              + ". Choose another --port.");
    }
  }
}

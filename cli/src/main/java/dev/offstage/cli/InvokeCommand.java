package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.cli.serve.LocalContext;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.functions.Handlers;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Run a Lambda handler once on an event, and print its reply.")
final class InvokeCommand implements Subcommand {
  @Parameters(index = "0", paramLabel = "FUNCTION", description = "start, poll, cancel or tools.")
  LambdaFunction function = LambdaFunction.START;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "The event; by default stdin.")
  String file = "-";

  private final Invocation invocation;
  private final Console console;

  InvokeCommand(Invocation invocation) {
    this.invocation = invocation;
    this.console = invocation.console();
  }

  @Override
  public int run() {
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    try (InputStream event =
        file.equals("-") ? invocation.stdin() : Files.newInputStream(invocation.pathOf(file))) {
      Handlers.of(function, invocation.deployment())
          .handleRequest(event, reply, new LocalContext(function, console));
    } catch (NoSuchFileException e) {
      throw Failure.badUsage("There is no file " + Text.quoted(file) + ".");
    } catch (IOException e) {
      throw Failure.badUsage("Could not read the event from " + Text.quoted(file) + ": " + e);
    } catch (RuntimeException e) {
      console.printJson(
          Json.object()
              .put("errorType", e.getClass().getName())
              .put("errorMessage", e.getMessage()));
      return ExitCodes.FAILED;
    }
    console.print(Escapes.json(reply.toString(UTF_8)) + "\n");
    return ExitCodes.DONE;
  }
}

package dev.offstage.cli.flags;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Prefixes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The session, and the turn in it, that a command is about. */
public final class Target {
  @Parameters(paramLabel = "ID", converter = IdConverter.class, description = "The session.")
  public String sessionId = "";

  @Option(
      names = "--turn",
      paramLabel = "TURN",
      converter = IdConverter.class,
      description = "By default the latest.")
  public @Nullable String turnId;

  /** The turn's status, which has both ids whole where the user gave only their beginnings. */
  public JsonNode status(Invocation invocation) {
    return Prefixes.inSession(
            invocation,
            sessionId,
            session ->
                Prefixes.inTurn(
                    session,
                    turnId,
                    id -> id == null ? session.status() : session.turn(id).status()))
        .toJson();
  }
}

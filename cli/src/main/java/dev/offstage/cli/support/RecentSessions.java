package dev.offstage.cli.support;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The session that was last run in each folder, kept apart for each back end and each stack. */
public final class RecentSessions {
  private static final int VERSION = 1;

  private final Invocation invocation;

  public RecentSessions(Invocation invocation) {
    this.invocation = invocation;
  }

  public Optional<String> in(String folder) {
    try {
      JsonNode saved = Json.parse(Files.readAllBytes(fileFor(folder)));
      return Optional.of(saved.path("sessionId").asText())
          .filter(id -> saved.path("version").asInt() == VERSION && Ids.isValid(id));
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  /** The turn has started by now, so a failure here is only reported. */
  public void remember(String folder, String sessionId) {
    Path file = fileFor(folder);
    try {
      Path draft = Files.createTempFile(Files.createDirectories(file.getParent()), "new", "");
      Files.write(
          draft, Json.bytes(Json.object().put("version", VERSION).put("sessionId", sessionId)));
      Files.move(draft, file, ATOMIC_MOVE);
    } catch (IOException e) {
      invocation.console().say(Tone.QUIET, "--continue will not find this session: " + e);
    }
  }

  private Path fileFor(String folder) {
    String place =
        invocation
            .place()
            .map(setting -> setting.getValue().toLowerCase(Locale.ROOT).replaceFirst("/$", ""))
            .orElse("");
    return invocation
        .environment()
        .offstageHome()
        .resolve("recent")
        .resolve(Text.fingerprint(place + "\n" + folder));
  }
}

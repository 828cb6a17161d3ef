package dev.offstage.internal.index;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The index as a folder with a file for each session, shared by any number of processes. Writers
 * take a lock that dies with them. Readers need none, since an entry appears by rename.
 */
public final class FileIndex implements SessionIndex {
  private static final int VERSION = 1;
  private static final int MAX_ENTRY_BYTES = 64 * 1024;
  private static final Duration LOCK_LIMIT = Duration.ofSeconds(20);

  /** A file lock belongs to the whole process, so its threads take turns here first. */
  private static final Object WRITERS = new Object();

  private final Path folder;

  private interface Change<T> {
    T make() throws IOException;
  }

  public FileIndex(Path folder) {
    this.folder = folder;
  }

  @Override
  public Optional<String> find(String sessionId, Deadline deadline) {
    Path file = fileOf(sessionId);
    try (InputStream in = Files.newInputStream(file)) {
      return Optional.of(sandboxIn(file, in.readNBytes(MAX_ENTRY_BYTES), sessionId));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  @Override
  public String putIfAbsent(String sessionId, String sandboxId, Deadline deadline) {
    return locked(
        deadline,
        () -> {
          Optional<String> existing = find(sessionId, deadline);
          if (existing.isPresent()) {
            return existing.get();
          }
          JsonNode entry =
              Json.object()
                  .put("version", VERSION)
                  .put("sessionId", sessionId)
                  .put("sandboxId", sandboxId);
          Path draft = folder.resolve(".draft");
          Files.write(draft, Json.bytes(entry), CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
          Files.move(draft, fileOf(sessionId), ATOMIC_MOVE);
          return sandboxId;
        });
  }

  @Override
  public void remove(String sessionId, String sandboxId, Deadline deadline) {
    locked(
        deadline,
        () ->
            find(sessionId, deadline).equals(Optional.of(sandboxId))
                && Files.deleteIfExists(fileOf(sessionId)));
  }

  /** In order of id. Only the page's own files are opened. */
  @Override
  public Page list(@Nullable String cursor, int limit, Deadline deadline) {
    String last = cursor == null ? "" : IndexCursor.sessionIn(cursor);
    List<Entry> found = new ArrayList<>();
    try {
      Iterator<String> ids = sessionIds().tailSet(last, false).iterator();
      while (found.size() <= limit && ids.hasNext()) {
        entryOf(ids.next(), deadline).ifPresent(found::add);
      }
    } catch (IOException e) {
      throw unusable(e);
    }
    return Page.of(found, limit);
  }

  private NavigableSet<String> sessionIds() throws IOException {
    NavigableSet<String> ids = new TreeSet<>();
    try (Stream<Path> files = Files.list(folder)) {
      files
          .map(file -> String.valueOf(file.getFileName()).split("\\.", 2)[0])
          .filter(Ids::isValid)
          .forEach(ids::add);
    } catch (NoSuchFileException noSessionYet) {
      // The folder is made with the first entry.
    }
    return ids;
  }

  /** An entry is written once, so its file's time is the session's. */
  private Optional<Entry> entryOf(String sessionId, Deadline deadline) throws IOException {
    try {
      Instant written = Files.getLastModifiedTime(fileOf(sessionId)).toInstant();
      return find(sessionId, deadline).map(sandboxId -> new Entry(sessionId, sandboxId, written));
    } catch (NoSuchFileException removedMeanwhile) {
      return Optional.empty();
    } catch (OffstageException e) {
      if (e.code() != ErrorCode.SESSION_CORRUPT) {
        throw e;
      }
      return Optional.of(new Entry(sessionId, null, null));
    }
  }

  /** The hash keeps {@code Ab} and {@code aB} apart on a file system that ignores case. */
  private Path fileOf(String sessionId) {
    return folder.resolve(
        Ids.require("sessionId", sessionId) + "." + Text.fingerprint(sessionId) + ".json");
  }

  private static String sandboxIn(Path file, byte[] content, String sessionId) {
    JsonNode entry;
    try {
      entry = Json.parse(content);
    } catch (IOException notJson) {
      entry = Json.object();
    }
    if (entry.path("version").asInt() > VERSION) {
      throw new OffstageException(
          ErrorCode.SESSION_CORRUPT, file + " was written by a newer Offstage. Upgrade to use it.");
    }
    String sandboxId = entry.path("sandboxId").textValue();
    if (entry.path("version").asInt() != VERSION
        || !sessionId.equals(entry.path("sessionId").textValue())
        || sandboxId == null
        || sandboxId.isEmpty()) {
      throw new OffstageException(
          ErrorCode.SESSION_CORRUPT,
          "The index entry "
              + file
              + " is damaged. Delete it to forget session "
              + sessionId
              + ".");
    }
    return sandboxId;
  }

  private <T> T locked(Deadline deadline, Change<T> change) {
    Backoff backoff =
        new Backoff(Duration.ofMillis(2), Duration.ofMillis(100), deadline.within(LOCK_LIMIT));
    try {
      Files.createDirectories(folder);
      do {
        synchronized (WRITERS) {
          try (FileChannel lock = FileChannel.open(folder.resolve(".lock"), CREATE, WRITE)) {
            if (lock.tryLock() != null) {
              return change.make();
            }
          }
        }
      } while (backoff.pause());
    } catch (IOException e) {
      throw unusable(e);
    }
    throw new OffstageException(
        ErrorCode.UPSTREAM_UNAVAILABLE,
        "Another process holds the lock in " + folder + ". Try again.");
  }

  private OffstageException unusable(IOException cause) {
    return new OffstageException(
        ErrorCode.UPSTREAM_REJECTED,
        "Could not use the session index in "
            + folder
            + ": "
            + cause
            + ". Set OFFSTAGE_HOME to a writable folder.",
        cause);
  }
}

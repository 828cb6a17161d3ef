package dev.offstage.internal.job;

import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Script;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What one run of {@code read.sh} is to do. It always reports the session's records and the exit.
 */
public final class JobQuery {
  /** The optional parts of the script. */
  private enum Part {
    CONTEXT("context"),
    MARKER("mark", "marker"),
    SCRIPTS_HASH("scripts-hash"),
    SHARED_CURSOR("shared-cursor"),
    SAVED_SUMMARY("saved-summary"),
    WAIT("prefer-bash", "wait"),
    SETTLE("mark", "processes", "end-turn", "settle"),
    SAME_CANCEL("same-cancel"),
    ABOUT("about"),
    WINDOW("window"),
    EXCERPT("excerpt");

    private final String files;

    Part(String... files) {
      this.files = String.join(" ", files);
    }
  }

  private static final Map<Set<Part>, Script> SCRIPTS = new ConcurrentHashMap<>();

  private final EnumSet<Part> parts = EnumSet.noneOf(Part.class);
  private final Map<String, String> values = new HashMap<>();
  private String launchId = "";
  private Duration wait = Duration.ZERO;
  private int windowBytes = Integer.MAX_VALUE;

  /** Asks about this turn, or about the latest if it is null. */
  public JobQuery(@Nullable String turnId) {
    values.put("IN_TURN", turnId == null ? "" : turnId);
  }

  /** Falls back on the latest turn if the one asked for does not exist. */
  public JobQuery orLatest() {
    return set("IN_OR_LATEST", 1);
  }

  /** Also gets the large settings, and where the session is. */
  public JobQuery withContext() {
    return with(Part.CONTEXT);
  }

  /** Also gets the marker of the session's processes. */
  public JobQuery withMarker() {
    return with(Part.MARKER);
  }

  /** Also gets what lets the next launch copy this job's scripts, instead of bringing its own. */
  public JobQuery withScriptsHash() {
    return with(Part.SCRIPTS_HASH);
  }

  /** Says which launch made the job, if the caller knows. That can spare the request its script. */
  public JobQuery launchedAs(String id) {
    launchId = id;
    return this;
  }

  /** Also gets the turn's own records, and the tail of a command's output. */
  public JobQuery withAbout() {
    return with(Part.ABOUT);
  }

  /** Gets up to {@code bytes} of the log, from its beginning unless told otherwise. */
  public JobQuery window(int bytes) {
    windowBytes = bytes;
    return with(Part.WINDOW).set("IN_BYTES", bytes);
  }

  /** Gets the whole log if it fits in {@code bytes}, else that much of its two ends. */
  public JobQuery excerpt(int bytes) {
    return with(Part.EXCERPT).set("IN_BYTES", bytes);
  }

  public JobQuery from(long offset) {
    return set("IN_OFFSET", offset);
  }

  public JobQuery fromSharedCursor() {
    return with(Part.SHARED_CURSOR);
  }

  public JobQuery fromSavedSummary() {
    return with(Part.SAVED_SUMMARY);
  }

  /** First waits, for at most {@code duration}, for a byte in the window or for the end. */
  public JobQuery waiting(Duration duration) {
    if (duration.toMillis() == 0) {
      return this;
    }
    wait = duration;
    values.put(
        "IN_WAIT",
        duration.toSeconds() + "." + Long.toString(1000 + duration.toMillisPart()).substring(1));
    return with(Part.WAIT);
  }

  /** First ends the job if its wrapper has died. */
  public JobQuery settling() {
    return with(Part.SETTLE);
  }

  public JobQuery cancelling() {
    values.put("IN_CANCEL", Ids.random());
    return settling().with(Part.SAME_CANCEL);
  }

  /** First ends the job if its log has been {@code length} long for 30 seconds. */
  public JobQuery endingIfQuietAt(long length) {
    return settling().set("IN_FINISHED_AT", length);
  }

  boolean settles() {
    return parts.contains(Part.SETTLE);
  }

  String launchId() {
    return launchId;
  }

  Duration waitLimit() {
    return wait;
  }

  int windowBytes() {
    return windowBytes;
  }

  Map<String, String> values() {
    return values;
  }

  Script script() {
    return SCRIPTS.computeIfAbsent(EnumSet.copyOf(parts), JobQuery::loadWith);
  }

  private static Script loadWith(Set<Part> wanted) {
    Set<String> omitted = filesOf(EnumSet.allOf(Part.class));
    omitted.removeAll(filesOf(wanted));
    return Script.load(JobQuery.class, "read.sh", omitted);
  }

  private static Set<String> filesOf(Set<Part> parts) {
    Set<String> files = new HashSet<>();
    for (Part part : parts) {
      for (String file : part.files.split(" ", -1)) {
        files.add("parts/" + file + ".sh");
      }
    }
    return files;
  }

  private JobQuery with(Part part) {
    parts.add(part);
    return this;
  }

  private JobQuery set(String name, long value) {
    values.put(name, Long.toString(value));
    return this;
  }
}

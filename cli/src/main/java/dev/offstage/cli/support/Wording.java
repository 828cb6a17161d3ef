package dev.offstage.cli.support;

import dev.offstage.error.OffstageException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The core speaks of a request's fields and routes. This says the same in flags and commands. */
public final class Wording {
  /** Only names that cannot be an ordinary word of the sentence. */
  private static final Map<String, String> FLAGS =
      Map.ofEntries(
          Map.entry("runEnv", "--env"),
          Map.entry("timeoutSeconds", "--timeout"),
          Map.entry("idleSeconds", "--idle-timeout"),
          Map.entry("maxSteps", "--max-steps"),
          Map.entry("agentVersion", "--agent-version"),
          Map.entry("systemPrompt", "--system-prompt"),
          Map.entry("outputSchema", "--output-schema"),
          Map.entry("mcpServers", "--mcp-servers"),
          Map.entry("repo.url", "--repo"),
          Map.entry("repo.ref", "--ref"),
          Map.entry("budget.usd", "--budget-usd"),
          Map.entry("budget.tokens", "--budget-tokens"),
          Map.entry("budget.toolCalls", "--budget-tool-calls"),
          Map.entry("pullRequest.title", "--pull-request"),
          Map.entry("pullRequest.body", "--body"),
          Map.entry("pullRequest.base", "--base"));

  /** Where a field's name is an ordinary word, and where a sentence speaks of routes. In order. */
  private static final List<Map.Entry<String, String>> PHRASES =
      List.of(
          Map.entry("^provider\\b", "--agent"),
          Map.entry("^secrets\\b", "--secret"),
          Map.entry("^pullRequest ", "--pull-request "),
          Map.entry("et permissions to \"(\\w+)\"", "et --permissions to $1"),
          Map.entry("in (env or )?runEnv or secrets", "with --env or --secret"),
          Map.entry("in (env or )?runEnv", "with --env"),
          Map.entry("\\bin exclude\\b", "in --exclude"),
          Map.entry("Leave effort out", "Leave --effort out"),
          Map.entry("with repo\\.(?!\\w)", "with --repo."),
          Map.entry(" Start one with a provider\\.| Poll until it ends, or cancel it\\.", ""));

  /** Not inside a path or a quoted value, which are the user's own words. */
  private static final Pattern FIELD =
      Pattern.compile(
          FLAGS.keySet().stream()
              .map(Pattern::quote)
              .collect(Collectors.joining("|", "(?<![^\\s(`])(?:", ")(?![\\w/\"])")));

  private Wording() {}

  public static String withFlags(String detail) {
    String text = detail;
    for (Map.Entry<String, String> phrase : PHRASES) {
      text = text.replaceAll(phrase.getKey(), phrase.getValue());
    }
    return FIELD.matcher(text).replaceAll(field -> FLAGS.getOrDefault(field.group(), "$0"));
  }

  /** Like {@link #withFlags}, where the cure for a missing key depends on where the turn runs. */
  public static String of(String detail, boolean remote) {
    String cure = remote ? "add $1 to the stack's secret, or give --env $1" : "export $1";
    return withFlags(detail.replaceAll("set ([A-Z]\\w*) in env or runEnv", cure));
  }

  /** A failed call: its cause, its code, and the command to run next. */
  public static String of(OffstageException failure, Invocation invocation) {
    String cause =
        of(failure.detail(), invocation.isRemote()) + " (" + failure.code().wireName() + ")";
    return (cause + "\n" + nextStep(failure, invocation)).stripTrailing();
  }

  private static String nextStep(OffstageException failure, Invocation invocation) {
    Hints hints = invocation.hints();
    String id = invocation.sessionId().orElse("ID");
    return switch (failure.code()) {
      case SESSION_NOT_FOUND -> hints.line("Sessions", "list");
      case TURN_NOT_FOUND -> hints.line("Its turns", "turns", id);
      case NOT_FOUND -> hints.line("Status", "status", id);
      case TURN_RUNNING ->
          hints.line("Follow it", "watch", id) + "\n" + hints.line("Cancel", "cancel", id);
      case SANDBOX_GONE, SESSION_CORRUPT -> hints.line("Remove it", "delete", id);
      case UNAUTHORIZED, UPSTREAM_REJECTED, UPSTREAM_UNAVAILABLE, SANDBOX_NOT_READY ->
          hints.line("Diagnose", "doctor");
      case INVALID_REQUEST, CONFLICT, TOO_LARGE, UNSUPPORTED -> "";
    };
  }
}

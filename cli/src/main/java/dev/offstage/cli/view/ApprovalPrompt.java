package dev.offstage.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.ToolNames;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts a turn's open requests to the user, one at a time. The keyboard has its own thread, so that
 * polling goes on and an answer from elsewhere, or the turn's end, withdraws the question.
 */
final class ApprovalPrompt {
  static final String QUESTION = "Allow? [y, a for always, n, or n and a reason] ";

  private static final Pattern YES = Pattern.compile("(?i)y|yes");
  private static final Pattern ALWAYS = Pattern.compile("(?i)a|always");
  private static final Pattern NO = Pattern.compile("(?i)(?:n|no)(?:[\\s,:]+(.*))?");

  /** Sends an answer to the session. */
  interface Answers {
    void send(String approvalId, boolean allow, @Nullable String reason);
  }

  private final Console console;
  private final UnaryOperator<String> howToAnswer;
  private final Supplier<Optional<Keyboard>> findKeyboard;
  private final Answers answers;
  private final Map<String, Event.ApprovalRequest> unasked = new LinkedHashMap<>();

  /** The tools that the user has allowed for as long as this follows the turn. */
  private final Set<String> alwaysAllowed = new HashSet<>();

  private boolean lookedForKeyboard;
  private @Nullable Keyboard keyboard;
  private boolean reading;

  /** The request whose question is on the screen. */
  private Event.@Nullable ApprovalRequest asked;

  ApprovalPrompt(
      Console console,
      UnaryOperator<String> howToAnswer,
      Supplier<Optional<Keyboard>> findKeyboard,
      Answers answers) {
    this.console = console;
    this.howToAnswer = howToAnswer;
    this.findKeyboard = findKeyboard;
    this.answers = answers;
  }

  synchronized void see(Event event) {
    if (event instanceof Event.ApprovalRequest request) {
      unasked.put(request.id(), request);
    } else if (event instanceof Event.ApprovalResult result) {
      unasked.remove(result.id());
      if (asked != null && result.id().equals(asked.id()) && keyboard != null) {
        keyboard.screen().endQuestion(false);
        asked = null;
      }
    }
  }

  /** Asks about the oldest open request. With no terminal, says how to answer each of them. */
  synchronized void askNext() {
    while (asked == null && !unasked.isEmpty()) {
      Event.ApprovalRequest request = unasked.values().iterator().next();
      unasked.remove(request.id());
      if (alwaysAllowed.contains(request.name())) {
        send(request.id(), true, null);
        continue;
      }
      if (!lookedForKeyboard) {
        lookedForKeyboard = true;
        keyboard = findKeyboard.get().orElse(null);
      }
      (keyboard == null ? console : keyboard.screen()).say(Tone.QUESTION, describe(request));
      if (keyboard == null) {
        explain(request.id());
      } else {
        ask(keyboard, request);
      }
    }
  }

  private void ask(Keyboard at, Event.ApprovalRequest request) {
    asked = request;
    at.screen().ask(QUESTION);
    if (!reading) {
      reading = true;
      Thread reader = new Thread(() -> typed(at, at.readLine()), "offstage-keyboard");
      reader.setDaemon(true);
      reader.start();
    }
  }

  private synchronized void typed(Keyboard at, @Nullable String line) {
    Event.ApprovalRequest request = asked;
    asked = null;
    reading = false;
    at.screen().endQuestion(line != null);
    if (line == null) {
      keyboard = null;
    }
    if (request == null) {
      return;
    }
    if (line == null) {
      explain(request.id());
    } else if (!answer(request, line.strip())) {
      ask(at, request);
    }
    askNext();
  }

  /** False if the line is no answer: a stray Enter decides nothing. */
  private boolean answer(Event.ApprovalRequest request, String line) {
    boolean always = ALWAYS.matcher(line).matches();
    boolean allow = always || YES.matcher(line).matches();
    Matcher no = NO.matcher(line);
    if (!allow && !no.matches()) {
      return false;
    }
    if (always) {
      alwaysAllowed.add(request.name());
      console.say(
          Tone.QUIET,
          "Every "
              + Escapes.label(ToolNames.display(request.name()))
              + " call of this turn will be allowed, while you follow it.");
    }
    send(request.id(), allow, allow ? null : no.group(1));
    return true;
  }

  private void send(String id, boolean allow, @Nullable String reason) {
    try {
      answers.send(id, allow, reason);
    } catch (OffstageException e) {
      console.say(Tone.ERROR, "The answer was not taken: " + e.detail());
      if (e.code().retryable()) {
        explain(id);
      }
    }
  }

  private void explain(String id) {
    console.say(
        Tone.PLAIN, "Waiting for an answer from another terminal:\n" + howToAnswer.apply(id));
  }

  /** Every field, whole. The bar keeps a line of the input from passing for one of ours. */
  static String describe(Event.ApprovalRequest request) {
    List<String> fields = new ArrayList<>();
    if (request.input().isObject()) {
      request
          .input()
          .properties()
          .forEach(
              field -> fields.add(Escapes.label(field.getKey()) + ": " + textOf(field.getValue())));
    } else {
      fields.add(textOf(request.input()));
    }
    return Escapes.label(ToolNames.display(request.name()))
        + " needs approval:\n  | "
        + Escapes.block(String.join("\n", fields)).replace("\n", "\n  | ")
        + (request.truncated()
            ? "\nThis is only part of the input: the rest was too long to show."
            : "");
  }

  private static String textOf(JsonNode value) {
    return value.isTextual() ? value.asText() : Json.text(value);
  }
}

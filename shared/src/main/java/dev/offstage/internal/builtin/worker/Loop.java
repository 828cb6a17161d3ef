package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.builtin.model.Completion;
import dev.offstage.internal.builtin.model.Model;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.Progress;
import dev.offstage.internal.builtin.model.Prompt;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.session.SessionOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The agent: ask the model, run the tools that it calls, and again, from wherever the turn is. */
final class Loop {
  /** Tokens gather for this long after each request, so that they travel together. */
  private static final Duration BATCH = Duration.ofMillis(80);

  private final OpenTurn turn;
  private final Model model;
  private final ToolRunner toolbox;
  private final Memory memory;
  private final SessionOptions options;

  Loop(OpenTurn turn, Model model, ToolRunner toolbox, Memory memory, SessionOptions options) {
    this.turn = turn;
    this.model = model;
    this.toolbox = toolbox;
    this.memory = memory;
    this.options = options;
  }

  /** Runs the turn to its end, and returns its error if it has one. */
  Optional<String> run() throws InterruptedException {
    TurnState state = turn.state();
    if (!memory.whole() && state.steps() == 0) {
      turn.record(LogLines.of("notice", "The model is not given all of the earlier turns."));
    }
    Optional<String> error = Optional.empty();
    while (error.isEmpty() && !state.isFinished()) {
      // A step is saved before anything is done about it.
      turn.journal().save();
      turn.workerDeadline().requireTime();
      ToolCall call = state.nextCall();
      if (call != null) {
        turn.record(LogLines.result(toolbox.run(call)));
      } else if (state.steps() < options.maxSteps()) {
        error = askModel();
      } else {
        error =
            Optional.of(
                "The turn reached its step limit (maxSteps is %s). Start another turn to carry on."
                    .formatted(options.maxSteps()));
      }
    }
    return error;
  }

  private Optional<String> askModel() throws InterruptedException {
    turn.workerDeadline().beginRequest();
    Attempt attempt = new Attempt();
    try (Completion completion = model.complete(prompt())) {
      while (true) {
        for (Progress progress : completion.await(turn.journal().untilBeat())) {
          if (progress instanceof Progress.Words words) {
            attempt.words.add(words.text());
          } else if (progress instanceof Progress.Thoughts thoughts) {
            attempt.thoughts.add(thoughts.text());
          } else if (progress instanceof Progress.Retry retry) {
            turn.record(LogLines.of("notice", retry.notice()));
            attempt = new Attempt();
          } else if (progress instanceof Progress.Failed failed) {
            return Optional.of(failed.error());
          } else if (progress instanceof Progress.Finished finished) {
            attempt.finish(finished.reply());
            return Optional.empty();
          }
        }
        attempt.show(false);
        turn.journal().save();
        turn.workerDeadline().requireTime();
        Thread.sleep(BATCH.toMillis());
      }
    }
  }

  private Prompt prompt() {
    List<String> system = new ArrayList<>(List.of(toolbox.introduction()));
    if (options.systemPrompt() != null) {
      system.add(options.systemPrompt());
    }
    system.addAll(turn.state().instructions());
    List<ModelMessage> messages = new ArrayList<>(memory.messages());
    messages.addAll(turn.state().messages());
    return new Prompt(String.join("\n\n", system), messages, toolbox.tools());
  }

  /** One try at a reply. */
  private final class Attempt {
    final RetriedText thoughts = new RetriedText("thoughts", turn.state().thoughts);
    final RetriedText words = new RetriedText("words", turn.state().words);

    void show(boolean finished) {
      thoughts.next(finished).ifPresent(turn::record);
      words.next(finished).ifPresent(this::showWords);
    }

    private void showWords(ObjectNode line) {
      if (line.has("anew")) {
        turn.record(LogLines.of("notice", "The model's reply was cut off, and begins again."));
      }
      turn.record(line);
    }

    void finish(ModelMessage.Reply reply) {
      show(true);
      if (reply.cutShort()) {
        turn.record(LogLines.of("notice", "The model's reply stopped at its limit on length."));
      }
      turn.record(LogLines.reply(reply));
    }
  }
}

package dev.offstage.worker;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.session.SessionOptions;
import dev.offstage.worker.model.Call;
import dev.offstage.worker.model.Completion;
import dev.offstage.worker.model.Message;
import dev.offstage.worker.model.Model;
import dev.offstage.worker.model.Progress;
import dev.offstage.worker.model.Prompt;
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
  private final Toolbox toolbox;
  private final Memory memory;
  private final SessionOptions options;

  Loop(OpenTurn turn, Model model, Toolbox toolbox, Memory memory, SessionOptions options) {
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
      turn.record(Lines.of("notice", "The model is not given all of the earlier turns."));
    }
    Optional<String> error = Optional.empty();
    while (error.isEmpty() && !state.isFinished()) {
      // A step is saved before anything is done about it.
      turn.journal().save();
      turn.shift().requireTime();
      Call call = state.nextCall();
      if (call != null) {
        turn.record(Lines.result(toolbox.run(call)));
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
    turn.shift().beginRequest();
    Attempt attempt = new Attempt();
    try (Completion completion = model.complete(prompt())) {
      while (true) {
        for (Progress progress : completion.await(turn.journal().untilBeat())) {
          if (progress instanceof Progress.Words words) {
            attempt.words.add(words.text());
          } else if (progress instanceof Progress.Thoughts thoughts) {
            attempt.thoughts.add(thoughts.text());
          } else if (progress instanceof Progress.Retry retry) {
            turn.record(Lines.of("notice", retry.notice()));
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
        turn.shift().requireTime();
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
    List<Message> messages = new ArrayList<>(memory.messages());
    messages.addAll(turn.state().messages());
    return new Prompt(String.join("\n\n", system), messages, toolbox.tools());
  }

  /** One try at a reply. */
  private final class Attempt {
    final Retelling thoughts = new Retelling("thoughts", turn.state().thoughts);
    final Retelling words = new Retelling("words", turn.state().words);

    void show(boolean finished) {
      thoughts.next(finished).ifPresent(turn::record);
      words.next(finished).ifPresent(this::showWords);
    }

    private void showWords(ObjectNode line) {
      if (line.has("anew")) {
        turn.record(Lines.of("notice", "The model's reply was cut off, and begins again."));
      }
      turn.record(line);
    }

    void finish(Message.Reply reply) {
      show(true);
      if (reply.cutShort()) {
        turn.record(Lines.of("notice", "The model's reply stopped at its limit on length."));
      }
      turn.record(Lines.reply(reply));
    }
  }
}

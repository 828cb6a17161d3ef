package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.event.StopReason;
import dev.offstage.internal.builtin.model.Completion;
import dev.offstage.internal.builtin.model.Model;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.builtin.model.Progress;
import dev.offstage.internal.builtin.model.Prompt;
import dev.offstage.internal.builtin.model.Retries;
import dev.offstage.internal.builtin.model.ToolCall;
import dev.offstage.internal.builtin.model.TurnFailure;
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
  private final ToolRunner toolRunner;
  private final Memory memory;
  private final SessionOptions options;

  Loop(OpenTurn turn, Model model, ToolRunner toolRunner, Memory memory, SessionOptions options) {
    this.turn = turn;
    this.model = model;
    this.toolRunner = toolRunner;
    this.memory = memory;
    this.options = options;
  }

  /** Runs the turn to its end, and says why if that is no success. */
  Optional<TurnFailure> run() throws InterruptedException {
    TurnState state = turn.state();
    TurnLimits limits = new TurnLimits(options, state.brief().budget());
    if (!memory.whole() && state.steps() == 0) {
      turn.record(LogLines.of("notice", "The model is not given all of the earlier turns."));
    }
    Optional<TurnFailure> failure = Optional.empty();
    while (failure.isEmpty() && !state.isFinished()) {
      // A step is saved before anything is done about it.
      turn.journal().save();
      turn.workerDeadline().requireTime();
      ToolCall call = state.nextCall();
      failure = limits.reachedBy(state);
      if (failure.isPresent()) {
        declineCalls();
      } else if (call != null) {
        turn.record(LogLines.result(toolRunner.run(call)));
      } else {
        failure = askModel();
      }
    }
    return failure;
  }

  private void declineCalls() {
    for (ToolCall call = turn.state().nextCall(); call != null; call = turn.state().nextCall()) {
      String why = "This call did not run, because the turn's budget was used up.";
      turn.record(LogLines.result(new ModelMessage.Result(call, why, true)));
    }
  }

  private Optional<TurnFailure> askModel() throws InterruptedException {
    turn.workerDeadline().beginRequest();
    Attempt attempt = new Attempt();
    try (Completion completion = model.complete(prompt(), Retries.within(turn.ends()))) {
      while (true) {
        for (Progress progress : completion.await(turn.journal().untilBeat())) {
          if (progress instanceof Progress.Words words) {
            attempt.words.add(words.text());
          } else if (progress instanceof Progress.Thoughts thoughts) {
            attempt.thoughts.add(thoughts.text());
          } else if (progress instanceof Progress.Retry retry) {
            turn.record(LogLines.of("retry", retry.notice()).put("forQuota", retry.forQuota()));
            attempt = new Attempt();
          } else if (progress instanceof Progress.Failed failed) {
            return Optional.of(failed.failure());
          } else if (progress instanceof Progress.Finished finished) {
            attempt.show(true);
            return keep(finished);
          }
        }
        attempt.show(false);
        turn.journal().save();
        turn.workerDeadline().requireTime();
        Thread.sleep(BATCH.toMillis());
      }
    }
  }

  /** Records a reply, and says why if the turn fails with it. Both are saved in one entry. */
  private Optional<TurnFailure> keep(Progress.Finished finished) {
    ModelMessage.Reply reply = finished.reply();
    TurnFailure failure = finished.stoppedShort();
    if (failure != null
        && failure.reason().equals(StopReason.OUTPUT_LIMIT)
        && !reply.calls().isEmpty()) {
      // The result of a call that was cut tells the model so, and it can try a shorter one.
      turn.record(LogLines.of("notice", "The model's reply stopped at its limit on length."));
      failure = null;
    } else if (failure == null && reply.isEmpty() && turn.state().steps() == 0) {
      // After tool calls, though, a model that has nothing to add is done.
      failure = new TurnFailure(StopReason.ERROR, "The model gave an empty reply.");
    }
    turn.record(
        LogLines.reply(failure == null ? reply : reply.without(ToolCall.class), finished.usage()));
    return Optional.ofNullable(failure);
  }

  private Prompt prompt() {
    List<String> system = new ArrayList<>(List.of(toolRunner.introduction()));
    if (options.systemPrompt() != null) {
      system.add(options.systemPrompt());
    }
    system.addAll(turn.state().instructions());
    List<ModelMessage> messages = new ArrayList<>(memory.messages());
    messages.addAll(turn.state().messages());
    return new Prompt(
        String.join("\n\n", system), messages, toolRunner.tools(), turn.state().brief().effort());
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
  }
}

package dev.offstage.internal.builtin.worker;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.util.Json;
import java.util.ArrayList;
import java.util.List;

/**
 * What the model is told of a session's earlier turns.
 *
 * @param whole false if a turn or a tool's output had to be left out
 */
record Memory(List<ModelMessage> messages, boolean whole) {
  /** About 100,000 tokens, which leaves half of a common context window to the turn itself. */
  private static final int MAX_CHARACTERS = 400_000;

  private static final String LEFT_OUT = "[This output is left out, to save room.]";

  /** Keeps the newest turns that fit. Past half of the room, their tools' output is left out. */
  static Memory of(List<List<String>> newestFirst) {
    List<ModelMessage> kept = new ArrayList<>();
    boolean whole = true;
    long used = 0;
    for (List<String> lines : newestFirst) {
      List<ModelMessage> turn = messagesOf(lines);
      if (used + size(turn) > MAX_CHARACTERS / 2) {
        List<ModelMessage> shorter = turn.stream().map(Memory::shortened).toList();
        whole &= size(shorter) == size(turn);
        turn = shorter;
      }
      used += size(turn);
      if (used > MAX_CHARACTERS) {
        return new Memory(kept, false);
      }
      whole &= !turn.isEmpty();
      kept.addAll(0, turn);
    }
    return new Memory(kept, whole);
  }

  /** A damaged turn is forgotten, so that it does not stop every later one. */
  private static List<ModelMessage> messagesOf(List<String> lines) {
    try {
      TurnState turn = TurnState.of(lines);
      turn.closeCalls();
      return turn.messages();
    } catch (OffstageException e) {
      return List.of();
    }
  }

  private static ModelMessage shortened(ModelMessage message) {
    return message instanceof ModelMessage.Result result && result.text().length() > 1000
        ? new ModelMessage.Result(result.call(), LEFT_OUT, result.isError())
        : message;
  }

  private static long size(List<ModelMessage> turn) {
    long size = 0;
    for (ModelMessage message : turn) {
      if (message instanceof ModelMessage.User user) {
        size += user.text().length();
      } else if (message instanceof ModelMessage.Result result) {
        size += result.text().length() + Json.bytes(result.call().input()).length;
      } else if (message instanceof ModelMessage.Reply reply) {
        size += reply.text().length();
      }
    }
    return size;
  }
}

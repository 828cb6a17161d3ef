package dev.offstage.internal.builtin.worker;

import dev.offstage.error.OffstageException;
import dev.offstage.internal.builtin.model.ModelMessage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the model is told of a conversation's earlier turns. It depends on those turns alone, so
 * every worker of a turn tells the same.
 *
 * @param whole false if anything had to be left out
 */
record Memory(List<ModelMessage> messages, boolean whole) {
  /** About 100,000 tokens, which leaves half of a common context window to the turn itself. */
  private static final int MAX_CHARACTERS = 400_000;

  /** For all turns up to one that the model rejected: it may have a far smaller window. */
  private static final int MAX_CHARACTERS_REJECTED = 40_000;

  /** Every turn is kept in outline before any is kept in more detail. The newest go first. */
  static Memory of(List<List<String>> newestFirst) {
    List<Recollection> kept = new ArrayList<>();
    boolean whole = true;
    long room = MAX_CHARACTERS;
    long used = 0;
    int trusted = Integer.MAX_VALUE;
    for (List<String> lines : newestFirst) {
      TurnState turn = readable(lines);
      if (turn != null && turn.wasRejected() && trusted > kept.size()) {
        trusted = kept.size();
        room = Math.min(room, used + MAX_CHARACTERS_REJECTED);
      }
      // A prompt that the model would not take is no part of the conversation.
      if (turn == null || (turn.wasRejected() && turn.steps() == 0)) {
        whole = false;
        continue;
      }
      Recollection outline = new Recollection(turn.messages(), Recollection.Detail.OUTLINE);
      if (used + outline.size() > room) {
        whole = false;
        break;
      }
      whole &= !turn.isAbridged();
      used += outline.size();
      kept.add(outline);
    }
    List<Recollection> improvable = kept.subList(0, Math.min(trusted, kept.size()));
    used +=
        improve(
            improvable,
            Recollection.Detail.FULL,
            Math.min(MAX_CHARACTERS - used, MAX_CHARACTERS / 2));
    improve(improvable, Recollection.Detail.SHORT, MAX_CHARACTERS - used);

    List<ModelMessage> messages = new ArrayList<>();
    kept.forEach(turn -> messages.addAll(0, turn.told()));
    return new Memory(messages, whole && kept.stream().allMatch(Recollection::isWhole));
  }

  /** Gives more detail to each outline for which there is room, and returns what that took. */
  private static long improve(
      List<Recollection> newestFirst, Recollection.Detail detail, long room) {
    long taken = 0;
    for (int i = 0; i < newestFirst.size(); i++) {
      Recollection better = newestFirst.get(i).in(detail);
      long more = better.size() - newestFirst.get(i).size();
      if (newestFirst.get(i).isOutline() && taken + more <= room) {
        newestFirst.set(i, better);
        taken += more;
      }
    }
    return taken;
  }

  /** A damaged turn is forgotten, so that it does not stop every later one. */
  private static @Nullable TurnState readable(List<String> lines) {
    try {
      TurnState turn = TurnState.of(lines);
      turn.closeCalls();
      return turn;
    } catch (OffstageException e) {
      return null;
    }
  }
}

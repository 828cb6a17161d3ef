package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.util.Deadline;

/**
 * A turn while one worker has it.
 *
 * @param ends when its time limit passes
 */
record OpenTurn(Journal journal, TurnState state, WorkerDeadline workerDeadline, Deadline ends) {
  /** Moves the state on. The line is saved with the journal's next entry. */
  void record(JsonNode line) {
    state.apply(line);
    journal.add(line);
  }
}

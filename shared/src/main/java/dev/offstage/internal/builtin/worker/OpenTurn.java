package dev.offstage.internal.builtin.worker;

import com.fasterxml.jackson.databind.JsonNode;

/** A turn while one worker has it. */
record OpenTurn(Journal journal, TurnState state, WorkerDeadline workerDeadline) {
  /** Moves the state on. The line is saved with the journal's next entry. */
  void record(JsonNode line) {
    state.apply(line);
    journal.add(line);
  }
}

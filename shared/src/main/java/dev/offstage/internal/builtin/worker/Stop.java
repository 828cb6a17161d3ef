package dev.offstage.internal.builtin.worker;

/** Unwinds a worker from wherever it is. Whatever it has not saved, the next one does again. */
final class Stop extends RuntimeException {
  private static final long serialVersionUID = 1;

  enum Why {
    /** The turn has ended, or its session has gone. */
    ENDED,
    /** Another worker has the journal. */
    SUPERSEDED,
    /** It has asked for an approval. */
    WAITING,
    OUT_OF_TIME
  }

  final Why why;

  Stop(Why why) {
    super(why.name(), null, false, false);
    this.why = why;
  }
}

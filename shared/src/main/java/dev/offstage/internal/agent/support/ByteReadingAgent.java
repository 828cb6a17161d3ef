package dev.offstage.internal.agent.support;

import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Transcript;

/** An agent with a shortcut for its most common lines, which need no tree. */
public interface ByteReadingAgent extends Agent {
  /** Reports just what {@link #read} would, or else reports nothing and returns false. */
  boolean readBytes(byte[] log, int from, int to, Transcript transcript);
}

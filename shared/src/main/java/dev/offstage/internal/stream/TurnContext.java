package dev.offstage.internal.stream;

import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.mask.Mask;

/** What was fixed when a turn began. With its log and exit record, this decides all its events. */
public record TurnContext(
    Agent agent, Conversation before, long timeoutSeconds, long idleSeconds, Mask mask) {
  public TurnContext(Agent agent, Conversation before, long timeoutSeconds, long idleSeconds) {
    this(agent, before, timeoutSeconds, idleSeconds, Mask.NONE);
  }

  public TurnContext(Agent agent, Conversation before, long timeoutSeconds) {
    this(agent, before, timeoutSeconds, 0);
  }
}

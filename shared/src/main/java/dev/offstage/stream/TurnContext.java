package dev.offstage.stream;

import dev.offstage.agent.Agent;

/** What was fixed when a turn began. With its log and exit record, this decides all its events. */
public record TurnContext(Agent agent, Conversation before, long timeoutSeconds) {}

package dev.offstage.session;

import dev.offstage.event.RunPhase;

/**
 * A turn that has been started.
 *
 * @param pid of the turn's wrapper process, in the sandbox
 * @param outputFile the agent's raw log, in the sandbox
 * @param cursor the turn's beginning
 * @param repeat whether an earlier call had started it, so that this one launched nothing
 */
public record Turn(
    String turnId, long pid, String outputFile, RunPhase runPhase, String cursor, boolean repeat) {}

package dev.offstage.internal.service;

import dev.offstage.session.TurnStatus;

/** A turn's status, and where its session is. */
public record SessionStatus(String sessionId, String sandboxId, TurnStatus turn) {}

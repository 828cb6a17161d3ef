package dev.offstage.internal.backend.daytona;

import java.util.Locale;

/** The timers that Daytona runs on a sandbox's last activity, and that we may raise. */
enum IdleTimer {
  STOP("autoStopInterval"),
  PAUSE("autoPauseInterval"),
  ARCHIVE("autoArchiveInterval");

  private final String field;

  IdleTimer(String field) {
    this.field = field;
  }

  /** The name of its minutes in a sandbox's JSON. */
  String field() {
    return field;
  }

  /** The path segment that sets it. */
  String route() {
    return "auto" + name().toLowerCase(Locale.ROOT);
  }
}

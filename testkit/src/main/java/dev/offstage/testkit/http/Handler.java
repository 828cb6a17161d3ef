package dev.offstage.testkit.http;

import java.io.IOException;

/** The service behind a {@link LoopbackServer}. Called on one thread for each connection. */
@FunctionalInterface
public interface Handler {
  Reply handle(Request request) throws IOException, InterruptedException;

  /** How this service words an injected 429, 500 or other refusal. */
  default Reply refuse(Request request, Fault.Refuse refusal) {
    Reply reply = Reply.json(refusal.status(), "{\"message\":\"Injected fault\"}");
    return refusal.retryAfterSeconds() > 0
        ? reply.withHeader("Retry-After", Integer.toString(refusal.retryAfterSeconds()))
        : reply;
  }
}

package dev.offstage.testkit.http;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** Something that goes wrong with one request. */
public sealed interface Fault {
  Fault THROTTLE = new Refuse(429, 1);
  Fault SERVER_ERROR = new Refuse(500, 0);
  Fault BAD_GATEWAY = new Answer(Reply.empty(502));
  Fault DROP_REPLY = new DropReply();
  Fault PERFORM_TWICE = new PerformTwice();

  /** The faults that take no argument, by name. */
  static Map<String, Fault> named() {
    Map<String, Fault> faults = new LinkedHashMap<>();
    faults.put("429", THROTTLE);
    faults.put("500", SERVER_ERROR);
    faults.put("502", BAD_GATEWAY);
    faults.put("drop", DROP_REPLY);
    faults.put("twice", PERFORM_TWICE);
    return faults;
  }

  /** Not performed; refused in the service's own words, with no delay asked if that is zero. */
  record Refuse(int status, int retryAfterSeconds) implements Fault {}

  /** Not performed; answered with exactly this. */
  record Answer(Reply reply) implements Fault {}

  /** Performed, and then the connection is closed without a reply. */
  record DropReply() implements Fault {}

  /** Performed twice, as by a proxy that resends. The client gets the second reply. */
  record PerformTwice() implements Fault {}

  /** Performed, and then {@code action} runs before the reply is sent: it may kill the client. */
  record Then(Runnable action) implements Fault {}

  /** Performed late. */
  record Delay(Duration duration) implements Fault {}
}

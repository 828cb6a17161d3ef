package dev.offstage.testkit.http;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A request log and a fault plan. Stand-ins that are given the same one share its order and its
 * count, so "the third request" means the third to any of them.
 */
public final class Traffic {
  private final List<Exchange> log = new ArrayList<>();
  private final List<Rule> rules = new ArrayList<>();
  private long seen;
  private boolean logging = true;
  private volatile Duration latency = Duration.ZERO;

  /** Strikes the matching requests that are numbered {@code first} to {@code last}. */
  private static final class Rule {
    final Predicate<Request> matches;
    final long first;
    final long last;
    final Fault fault;
    long count;

    Rule(Predicate<Request> matches, long first, long last, Fault fault) {
      this.matches = matches;
      this.first = first;
      this.last = last;
      this.fault = fault;
    }
  }

  /** Strikes the nth request from now, counting from 1. */
  public void inject(int nth, Fault fault) {
    inject(nth, request -> true, fault);
  }

  /** Strikes the nth request from now in whose {@link Request#toString} the pattern is found. */
  public void inject(int nth, String pattern, Fault fault) {
    inject(nth, finding(pattern), fault);
  }

  public synchronized void inject(int nth, Predicate<Request> matches, Fault fault) {
    rules.add(new Rule(matches, nth, nth, fault));
  }

  /** Strikes every matching request until {@link #reset}. */
  public synchronized void injectAlways(String pattern, Fault fault) {
    rules.add(new Rule(finding(pattern), 1, Long.MAX_VALUE, fault));
  }

  /** Every request since the last {@link #reset}, in order of arrival. */
  public synchronized List<Exchange> log() {
    return List.copyOf(log);
  }

  /** The requests in whose {@link Request#toString} the pattern is found. */
  public List<Exchange> log(String pattern) {
    Predicate<Request> matches = finding(pattern);
    return log().stream().filter(exchange -> matches.test(exchange.request())).toList();
  }

  /** The number of requests since the last {@link #reset}, logged or not. */
  public synchronized long count() {
    return seen;
  }

  /** Empties the log and drops the faults that have not struck. */
  public synchronized void reset() {
    log.clear();
    rules.clear();
    seen = 0;
  }

  /** The log holds every request's body, so a long run turns it off. */
  public synchronized void logging(boolean on) {
    logging = on;
  }

  /** A delay before every request, as a network would add. */
  public void latency(Duration each) {
    latency = each;
  }

  Duration latency() {
    return latency;
  }

  synchronized Exchange arrived(Request request, long bytes) {
    Fault fault = null;
    for (Rule rule : rules) {
      if (rule.matches.test(request) && ++rule.count >= rule.first && fault == null) {
        fault = rule.fault;
      }
    }
    rules.removeIf(rule -> rule.count >= rule.last);
    Exchange exchange = new Exchange(request, bytes, fault);
    seen++;
    if (logging) {
      log.add(exchange);
    }
    return exchange;
  }

  private static Predicate<Request> finding(String pattern) {
    Pattern compiled = Pattern.compile(pattern);
    return request -> compiled.matcher(request.toString()).find();
  }
}

package dev.offstage.testkit.http;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One entry of the request log. It is logged on arrival; the reply's figures follow. */
public final class Exchange {
  private final Request request;
  private final long requestBytes;
  private final @Nullable Fault fault;
  private final long arrivedNanos = System.nanoTime();
  private volatile int status;
  private volatile long replyBytes;

  Exchange(Request request, long requestBytes, @Nullable Fault fault) {
    this.request = request;
    this.requestBytes = requestBytes;
    this.fault = fault;
  }

  public Request request() {
    return request;
  }

  /** The fault that was injected here. */
  public Optional<Fault> fault() {
    return Optional.ofNullable(fault);
  }

  /** On the clock of {@link System#nanoTime}. */
  public long arrivedNanos() {
    return arrivedNanos;
  }

  /** Zero if there has been no reply. */
  public int status() {
    return status;
  }

  /** Headers included. */
  public long requestBytes() {
    return requestBytes;
  }

  /** Headers included. Bytes are counted before they are sent. */
  public long replyBytes() {
    return replyBytes;
  }

  /** Both ways together. */
  public long bytes() {
    return requestBytes + replyBytes;
  }

  void answered(int status) {
    this.status = status;
  }

  synchronized void sending(int bytes) {
    replyBytes += bytes;
  }

  @Override
  public String toString() {
    return request + " -> " + status + (fault == null ? "" : " " + fault);
  }
}

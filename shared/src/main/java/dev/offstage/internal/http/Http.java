package dev.offstage.internal.http;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import org.jspecify.annotations.Nullable;

/**
 * The client that every outgoing call shares, so that a cold start loads one HTTP stack.
 *
 * <p>It has no read or write timeout: give each call its own through {@code call.timeout()}, where
 * zero means no limit.
 */
public final class Http {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
  private static final int IDLE_CONNECTIONS = 64;

  /** Under the minute after which load balancers commonly close an idle connection. */
  private static final int IDLE_SECONDS = 50;

  /** After a gap this long, the process may have been frozen. */
  private static final Duration LONG_GAP = Duration.ofSeconds(30);

  private static @Nullable OkHttpClient client;
  private static long lastUsedMillis;

  private Http() {}

  public static OkHttpClient client() {
    return clientAt(System.currentTimeMillis());
  }

  /**
   * The pool evicts on a thread of its own, which after a freeze would race this call for a socket
   * that was dropped in silence. Only the wall clock is sure to have run meanwhile.
   */
  static synchronized OkHttpClient clientAt(long nowMillis) {
    if (Math.abs(nowMillis - lastUsedMillis) > LONG_GAP.toMillis()) {
      dropConnections();
    }
    lastUsedMillis = nowMillis;
    if (client == null) {
      client =
          new OkHttpClient.Builder()
              .socketFactory(new NoDelaySocketFactory())
              // OkHttp would resend a POST unasked. Only the caller knows whether that is safe.
              .retryOnConnectionFailure(false)
              .followRedirects(false)
              .followSslRedirects(false)
              // An HTTP/2 connection lives on a reader thread, which a frozen function cannot run.
              .protocols(List.of(Protocol.HTTP_1_1))
              .connectionPool(new ConnectionPool(IDLE_CONNECTIONS, IDLE_SECONDS, TimeUnit.SECONDS))
              .connectTimeout(CONNECT_TIMEOUT)
              .readTimeout(Duration.ZERO)
              .writeTimeout(Duration.ZERO)
              .build();
    }
    return client;
  }

  /** Closes idle connections, for when they may be dead: after a snapshot or a network fault. */
  public static synchronized void dropConnections() {
    if (client != null) {
      client.connectionPool().evictAll();
    }
  }
}

package dev.offstage.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.testkit.aws.FakeAws;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("looks at the connection pool, which every test in this JVM shares")
class HttpTest {
  @Test
  void idleConnectionsAreDroppedAfterALongGapOnTheWallClock() throws IOException {
    try (FakeAws server = FakeAws.start()) {
      okhttp3.Request request = new okhttp3.Request.Builder().url(server.url()).build();
      try (okhttp3.Response response = Http.client().newCall(request).execute()) {
        response.body().bytes();
      }
      long now = System.currentTimeMillis();

      assertThat(Http.clientAt(now + 5_000).connectionPool().idleConnectionCount()).isPositive();
      assertThat(Http.clientAt(now + 600_000).connectionPool().idleConnectionCount()).isZero();
    }
  }
}

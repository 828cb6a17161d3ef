package dev.offstage.internal.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class LineEndsTest {
  @Test
  void aLineEndsAtItsFirstNewlineWhateverSurroundsIt() {
    Random random = new Random(1);
    for (int round = 0; round < 5_000; round++) {
      byte[] bytes = new byte[random.nextInt(60)];
      random.nextBytes(bytes);
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = random.nextInt(20) == 0 ? (byte) '\n' : bytes[i];
      }
      int from = random.nextInt(bytes.length + 1);

      assertThat(LineEnds.end(bytes, from))
          .isEqualTo((new String(bytes, ISO_8859_1) + "\n").indexOf('\n', from));
    }
  }
}

package dev.offstage.internal.stream;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Finds line ends eight bytes at a time. */
final class LineEnds {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
  private static final long ONES = 0x0101010101010101L;
  private static final long NEWLINES = ONES * '\n';
  private static final long HIGH_BITS = ONES << 7;

  private LineEnds() {}

  /** The index of the first newline from {@code from} on, or the length if there is none. */
  static int end(byte[] bytes, int from) {
    int at = from;
    while (at <= bytes.length - Long.BYTES
        && !hasZeroByte((long) WORDS.get(bytes, at) ^ NEWLINES)) {
      at += Long.BYTES;
    }
    while (at < bytes.length && bytes[at] != '\n') {
      at++;
    }
    return at;
  }

  /** Taking one from each byte sets a high bit that was clear only if some byte was zero. */
  private static boolean hasZeroByte(long word) {
    return ((word - ONES) & ~word & HIGH_BITS) != 0;
  }
}

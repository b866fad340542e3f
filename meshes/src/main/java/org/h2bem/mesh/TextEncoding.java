package org.h2bem.mesh;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Brings text as people save it to plain UTF-8, as the mesh readers do. */
public final class TextEncoding {
  private TextEncoding() {}

  /** Transcodes UTF-16 and UTF-32 and removes a byte-order mark. Other bytes stay as they are. */
  public static byte[] toUtf8(byte[] bytes) {
    String charset = wideCharset(bytes);
    byte[] utf8 =
        charset == null
            ? bytes
            : new String(bytes, Charset.forName(charset)).getBytes(StandardCharsets.UTF_8);
    int from = 0;
    while (startsWith(utf8, from, 0xEF, 0xBB, 0xBF)) {
      from += 3;
    }
    return from == 0 ? utf8 : Arrays.copyOfRange(utf8, from, utf8.length);
  }

  private static @Nullable String wideCharset(byte[] bytes) {
    if (startsWith(bytes, 0, 0xFF, 0xFE)) {
      return startsWith(bytes, 2, 0, 0) ? "UTF-32LE" : "UTF-16LE";
    }
    if (startsWith(bytes, 0, 0, 0, 0xFE, 0xFF)) {
      return "UTF-32BE";
    }
    if (startsWith(bytes, 0, 0xFE, 0xFF) || alternatesWithZeros(bytes, 0)) {
      return "UTF-16BE";
    }
    return alternatesWithZeros(bytes, 1) ? "UTF-16LE" : null;
  }

  /** Whether the text starts like ASCII in UTF-16. */
  private static boolean alternatesWithZeros(byte[] bytes, int parity) {
    return bytes.length >= 8
        && IntStream.range(0, 8).allMatch(i -> (bytes[i] == 0) == (i % 2 == parity));
  }

  private static boolean startsWith(byte[] bytes, int from, int... prefix) {
    return bytes.length >= from + prefix.length
        && IntStream.range(0, prefix.length).allMatch(i -> bytes[from + i] == (byte) prefix[i]);
  }
}

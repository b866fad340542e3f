package org.h2bem.mesh;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Text files are UTF-8, unless a byte-order mark says otherwise. */
public final class TextEncoding {
  private TextEncoding() {}

  /** A file's text. */
  public static String read(Path file) throws IOException {
    return new String(toUtf8(Files.readAllBytes(file)), StandardCharsets.UTF_8);
  }

  /** Bytes with a mark as UTF-8 without one. Others stay as they are, since they may be binary. */
  public static byte[] toUtf8(byte[] bytes) throws IOException {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get()) {
      return in.hasBOM()
          ? new String(in.readAllBytes(), in.getBOMCharsetName()).getBytes(StandardCharsets.UTF_8)
          : bytes;
    }
  }
}

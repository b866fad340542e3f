package org.h2bem.core.internal.storage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Workers;

/** Streams numbers to a file that appears under its name only once it is whole and on the disk. */
final class Output {
  static final long MAGIC =
      ByteBuffer.wrap("H2BEMMAT".getBytes(StandardCharsets.US_ASCII))
          .order(ByteOrder.LITTLE_ENDIAN)
          .getLong();
  static final int VERSION = 2;
  static final int BUFFER_BYTES = 1 << 18;

  /** The bits of a dense matrix's layout. */
  static final int TRANSPOSED = 1;

  static final int COMPLEX = 2;

  private final FileChannel channel;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final CRC32C checksum = new CRC32C();

  private Output(FileChannel channel) {
    this.channel = channel;
  }

  static void write(Path file, int kind, Consumer<Output> content) throws IOException {
    Path partial = file.resolveSibling("." + UUID.randomUUID() + ".part");
    try {
      try (FileChannel channel =
          FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        Output out = new Output(channel);
        out.buffer.putLong(MAGIC).putInt(VERSION).putInt(kind);
        content.accept(out);
        out.flush();
        out.integer((int) out.checksum.getValue());
        out.flush();
        channel.force(true);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException | UncheckedIOException e) {
      Throwable cause = e instanceof UncheckedIOException ? requireNonNull(e.getCause()) : e;
      throw new IOException("cannot write " + file + ": " + reason(cause), e);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static String reason(Throwable fault) {
    if (fault instanceof FileSystemException known) {
      return Objects.requireNonNullElse(
          known.getReason(),
          fault instanceof NoSuchFileException ? "no such folder" : "permission denied");
    }
    return String.valueOf(fault.getMessage());
  }

  private void flush() {
    Workers.checkpoint();
    checksum.update(buffer.flip().duplicate());
    try {
      while (buffer.hasRemaining()) {
        channel.write(buffer);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    buffer.clear();
  }

  private ByteBuffer room() {
    if (buffer.remaining() < Double.BYTES) {
      flush();
    }
    return buffer;
  }

  void integer(int value) {
    room().putInt(value);
  }

  void flag(boolean value) {
    integer(value ? 1 : 0);
  }

  void bits(long value) {
    room().putLong(value);
  }

  void real(double value) {
    room().putDouble(value);
  }

  /**
   * The layout, and the entries in it. The layout decides the order of later sums, and so their
   * bits.
   */
  void entries(Matrix matrix) {
    integer((matrix.isTransposed() ? TRANSPOSED : 0) | (matrix.isComplex() ? COMPLEX : 0));
    double[] values = matrix.stored().toArray();
    for (int at = 0, count; at < values.length; at += count) {
      count = Math.min(values.length - at, room().remaining() / Double.BYTES);
      buffer.asDoubleBuffer().put(values, at, count);
      buffer.position(buffer.position() + Double.BYTES * count);
    }
  }
}

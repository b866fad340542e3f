package org.h2bem.core.internal.storage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Packer;
import org.h2bem.core.internal.parallel.Workers;

/**
 * Reads what {@link Output} wrote. Every count is held against the bytes that are left before it is
 * used.
 */
final class Source {
  private static final List<String> KINDS = List.of("a matrix", "a factorisation");

  private final FileChannel channel;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(Output.BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  private final CRC32C checksum = new CRC32C();
  private final Packer packer;

  /** The bytes before the checksum that are not in the buffer yet. */
  private long unread;

  private int version;

  private Source(FileChannel channel) throws IOException {
    this.channel = channel;
    unread = channel.size() - Integer.BYTES;
    packer = new Packer(unread / Double.BYTES);
  }

  static <T> T read(Path file, int kind, Function<Source, T> content) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException(file + ": no such file");
    }
    try (FileChannel channel = FileChannel.open(file)) {
      Source in = new Source(channel);
      if (in.unread < Long.BYTES || in.next(Long.BYTES).getLong() != Output.MAGIC) {
        throw new IOException(file + " is no file that h2bem has saved, or its start is damaged");
      }
      int version = in.count(Integer.MAX_VALUE);
      if (version > Output.VERSION) {
        throw new IOException(
            file
                + " has the format "
                + version
                + " of a newer h2bem; this one reads up to "
                + Output.VERSION);
      }
      in.version = version;
      int found = in.count(KINDS.size() - 1);
      if (found != kind) {
        throw new IOException(file + " holds " + KINDS.get(found) + ", not " + KINDS.get(kind));
      }
      T value = content.apply(in);
      ByteBuffer stored = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      require(in.left() == 0 && channel.read(stored) == Integer.BYTES, "its length is wrong");
      require(stored.getInt(0) == (int) in.checksum.getValue(), "its checksum is wrong");
      return value;
    } catch (UncheckedIOException e) {
      throw new IOException(
          file + " is damaged or truncated: " + requireNonNull(e.getCause()).getMessage(), e);
    }
  }

  static void require(boolean condition, String fault) {
    if (!condition) {
      throw new UncheckedIOException(new IOException(fault));
    }
  }

  private long left() {
    return unread + buffer.remaining();
  }

  private ByteBuffer next(int bytes) {
    require(bytes <= left(), "it ends too early");
    while (buffer.remaining() < bytes) {
      Workers.checkpoint();
      int kept = buffer.compact().position();
      try {
        int count = channel.read(buffer.limit((int) Math.min(buffer.capacity(), kept + unread)));
        require(count > 0, "it ends too early");
        unread -= count;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      checksum.update(buffer.flip().duplicate().position(kept));
    }
    return buffer;
  }

  /** A number from 0 to the limit. */
  int count(long limit) {
    int value = next(Integer.BYTES).getInt();
    require(value >= 0 && value <= limit, "a number is out of range");
    return value;
  }

  /** The number of the items that follow, each of which takes at least this many bytes. */
  int items(int bytesEach) {
    int value = count(Integer.MAX_VALUE - 2 * Matrix.PADDING);
    require(value <= left() / bytesEach, "it ends too early");
    return value;
  }

  boolean flag() {
    return count(1) == 1;
  }

  long bits() {
    return next(Long.BYTES).getLong();
  }

  int version() {
    return version;
  }

  double real() {
    return next(Double.BYTES).getDouble();
  }

  Matrix entries(int rows, int columns) {
    int layout = count(Output.TRANSPOSED | Output.COMPLEX);
    boolean transposed = (layout & Output.TRANSPOSED) != 0;
    int width = (layout & Output.COMPLEX) != 0 ? 2 : 1;
    require(rows % width == 0 && columns % width == 0, "a number is out of range");
    long size = (long) rows * columns / width;
    require(size <= Math.min(left() / Double.BYTES, 1 << 30), "it ends too early");
    Matrix stored = packer.next(transposed ? columns : rows, (transposed ? rows : columns) / width);
    for (int at = 0, count; at < size; at += count) {
      count = (int) Math.min(size - at, next(Double.BYTES).remaining() / Double.BYTES);
      buffer.asDoubleBuffer().get(stored.data(), stored.offset() + at, count);
      buffer.position(buffer.position() + Double.BYTES * count);
    }
    Matrix matrix = width == 2 ? stored.asComplex() : stored;
    return transposed ? matrix.transpose() : matrix;
  }
}

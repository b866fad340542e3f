package org.h2bem.experiments.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Structure;

/** NumPy's .npy files. They are written in format 1.0. */
public final class NumPy {
  private static final String MAGIC = "\u0093NUMPY";
  private static final long MAX_BYTES = 1 << 30;

  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*\\((\\d{1,9}),\\s*(\\d{0,9})\\)");

  private NumPy() {}

  /** The matrix made dense: float64, or complex128. */
  public static void write(Path file, H2Matrix matrix) throws IOException {
    write(file, matrix.toComplexDense(), matrix.isComplex());
  }

  /** The vectors as rows. */
  public static void write(Path file, ComplexVector[] rows, boolean complex) throws IOException {
    array(
        file,
        complex ? "c16" : "f8",
        rows.length,
        rows[0].size(),
        (row, i) -> put(row, rows[i], 0, rows[i].size(), complex));
  }

  /** One vector, as rows of so many entries; with one entry each, the array has one dimension. */
  public static void write(Path file, ComplexVector vector, int width, boolean complex)
      throws IOException {
    array(
        file,
        complex ? "c16" : "f8",
        vector.size() / width,
        width == 1 ? 0 : width,
        (row, i) -> put(row, vector, i * width, width, complex));
  }

  private static void put(
      ByteBuffer row, ComplexVector vector, int from, int count, boolean complex) {
    for (int j = from; j < from + count; j++) {
      row.putDouble(vector.real()[j]);
      if (complex) {
        row.putDouble(vector.imag()[j]);
      }
    }
  }

  /** A result as z.npy, with order.npy, column-order.npy and blocks.npy. */
  public static void writeResult(Path folder, H2Matrix z) throws IOException {
    write(folder.resolve("z.npy"), z);
    int[] order = z.structure().rowOrder();
    array(folder.resolve("order.npy"), "i8", order.length, 0, (row, i) -> row.putLong(order[i]));
    int[] columns = z.adjoint().structure().rowOrder();
    array(
        folder.resolve("column-order.npy"),
        "i8",
        columns.length,
        0,
        (row, i) -> row.putLong(columns[i]));
    List<Structure.Block> blocks = z.structure().blocks();
    array(
        folder.resolve("blocks.npy"),
        "i8",
        blocks.size(),
        5,
        (row, i) -> {
          Structure.Block b = blocks.get(i);
          row.putLong(b.rowStart())
              .putLong(b.rowEnd())
              .putLong(b.columnStart())
              .putLong(b.columnEnd())
              .putLong(b.rank() < 0 ? 0 : 1);
        });
  }

  /** With 0 columns the array has one dimension. */
  private static void array(
      Path file, String type, int rows, int columns, ObjIntConsumer<ByteBuffer> fillRow)
      throws IOException {
    String shape = rows + "," + (columns == 0 ? "" : " " + columns);
    String description =
        "{'descr': '<" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }";
    String header = description + " ".repeat(Math.floorMod(-11 - description.length(), 64)) + "\n";
    ByteBuffer row =
        ByteBuffer.allocate(Integer.parseInt(type.substring(1)) * Math.max(1, columns))
            .order(ByteOrder.LITTLE_ENDIAN);
    SafeFiles.write(
        file,
        out -> {
          out.write(
              (MAGIC + "\u0001\u0000" + (char) header.length() + "\u0000" + header)
                  .getBytes(StandardCharsets.ISO_8859_1));
          for (int i = 0; i < rows; i++) {
            fillRow.accept(row.clear(), i);
            out.write(row.array());
          }
        });
  }

  public static boolean isNumPy(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MAGIC.length()), StandardCharsets.ISO_8859_1).equals(MAGIC);
    }
  }

  /** The length of an array's rows; 1 if it is flat. */
  public static int columns(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      Matcher shape = SHAPE.matcher(new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1));
      return shape.find() && !shape.group(2).isEmpty()
          ? Math.max(1, Integer.parseInt(shape.group(2)))
          : 1;
    }
  }

  /** Items of so many numbers each, one after the other: the rows of an array, or a flat one. */
  public static ComplexVector read(Path file, int width, String items) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new IllegalArgumentException(file + ": a NumPy file may have 1 GB");
    }
    ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    long start =
        in.limit() < 12
            ? Long.MAX_VALUE
            : in.get(6) == 1
                ? 10 + Short.toUnsignedLong(in.getShort(8))
                : 12 + Integer.toUnsignedLong(in.getInt(8));
    String header =
        new String(
            in.array(),
            0,
            (int) Math.min(Math.min(start, 4096), in.limit()),
            StandardCharsets.ISO_8859_1);
    Matcher type =
        Pattern.compile("'descr':\\s*'([<>=|])(f[48]|[iu][1248]|b1|c8|c16)'").matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !shape.find()) {
      throw new IllegalArgumentException(
          file
              + ": expected a NumPy array of floats, integers or complex numbers with one or two dimensions");
    }
    int rows = Integer.parseInt(shape.group(1));
    int columns = shape.group(2).isEmpty() ? 1 : Integer.parseInt(shape.group(2));
    int bytes = Integer.parseInt(type.group(2).substring(1));
    if (in.limit() - start != (double) rows * columns * bytes) {
      throw new IllegalArgumentException(
          file + ": it is truncated or damaged, since its length does not fit its shape");
    }
    in.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    boolean flat = shape.group(2).isEmpty() || columns == 1 || (rows == 1 && width == 1);
    if (flat ? rows * columns % width != 0 : columns != width) {
      throw new IllegalArgumentException(
          file
              + ": its shape is ("
              + rows
              + ","
              + (flat ? "" : " " + columns)
              + "), but these "
              + items
              + " need (n, "
              + width
              + ")");
    }
    boolean byColumns = header.contains("'fortran_order': True");
    char kind = type.group(2).charAt(0);
    ComplexVector values = ComplexVector.of(new double[rows * columns]);
    for (int k = 0; k < values.size(); k++) {
      int at = (int) start + bytes * (byColumns ? k % columns * rows + k / columns : k);
      values.real()[k] = number(in, at, kind, kind == 'c' ? bytes / 2 : bytes);
      values.imag()[k] = kind == 'c' ? number(in, at + bytes / 2, kind, bytes / 2) : 0;
      if (!Double.isFinite(values.real()[k] + values.imag()[k])) {
        throw new IllegalArgumentException(file + ": row " + k / columns + " is not finite");
      }
    }
    return values;
  }

  private static double number(ByteBuffer in, int at, char kind, int bytes) {
    if (kind == 'f' || kind == 'c') {
      return bytes == 4 ? in.getFloat(at) : in.getDouble(at);
    }
    double signed =
        switch (bytes) {
          case 1 -> in.get(at);
          case 2 -> in.getShort(at);
          case 4 -> in.getInt(at);
          default -> (double) in.getLong(at);
        };
    return kind == 'u' && signed < 0 ? signed + Math.scalb(1.0, Byte.SIZE * bytes) : signed;
  }
}

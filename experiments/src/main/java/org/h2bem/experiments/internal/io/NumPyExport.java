package org.h2bem.experiments.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.ObjIntConsumer;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.mesh.Mesh;

/** Writes a product as NumPy's .npy files, format 1.0. */
public final class NumPyExport {
  private NumPyExport() {}

  public static void write(Path folder, Mesh mesh, H2Matrix x, H2Matrix y, H2Matrix z)
      throws IOException {
    int n = mesh.triangleCount();
    matrix(folder.resolve("x.npy"), x);
    matrix(folder.resolve("y.npy"), y);
    matrix(folder.resolve("z.npy"), z);
    BlockTree blocks = z.nested().blocks();
    array(folder.resolve("areas.npy"), "f8", n, 0, (row, i) -> row.putDouble(mesh.area(i)));
    array(
        folder.resolve("order.npy"),
        "i8",
        n,
        0,
        (row, i) -> row.putLong(blocks.rowTree().index(i)));
    int[] leaves = blocks.leaves().toArray();
    array(
        folder.resolve("blocks.npy"),
        "i8",
        leaves.length,
        5,
        (row, i) -> {
          Cluster t = blocks.row(leaves[i]);
          Cluster r = blocks.column(leaves[i]);
          row.putLong(t.start()).putLong(t.end()).putLong(r.start()).putLong(r.end());
          row.putLong(blocks.isAdmissible(leaves[i]) ? 1 : 0);
        });
  }

  private static void matrix(Path file, H2Matrix matrix) throws IOException {
    double[][] entries = matrix.toDense();
    array(
        file,
        "f8",
        matrix.rows(),
        matrix.columns(),
        (row, i) -> row.asDoubleBuffer().put(entries[i]));
  }

  /** With 0 columns the array has one dimension. */
  private static void array(
      Path file, String type, int rows, int columns, ObjIntConsumer<ByteBuffer> fillRow)
      throws IOException {
    String shape = rows + "," + (columns == 0 ? "" : " " + columns);
    String description =
        "{'descr': '<" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }";
    String header = description + " ".repeat(Math.floorMod(-11 - description.length(), 64)) + "\n";
    ByteBuffer row = ByteBuffer.allocate(8 * Math.max(1, columns)).order(ByteOrder.LITTLE_ENDIAN);
    SafeFiles.write(
        file,
        out -> {
          out.write(
              ("\u0093NUMPY\u0001\u0000" + (char) header.length() + "\u0000" + header)
                  .getBytes(StandardCharsets.ISO_8859_1));
          for (int i = 0; i < rows; i++) {
            fillRow.accept(row.clear(), i);
            out.write(row.array());
          }
        });
  }
}

package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;

/** A file with a row of data for each triangle of a mesh, or for each face of the mesh's file. */
public record DataFile(Path file, Order order) {
  /** What the rows follow. */
  public enum Order {
    MESH,
    FILE
  }

  /** So many values for each triangle. */
  public ComplexVector read(Mesh mesh, int dimension, boolean complex, Consumer<String> notices)
      throws IOException {
    int n = mesh.triangleCount();
    int rows = order == Order.FILE ? mesh.faceCount() : n;
    ComplexVector values = NumberTable.values(file, rows, dimension, complex);
    if (values.size() != (long) rows * dimension) {
      throw new IllegalArgumentException(
          file
              + " has "
              + values.size()
              + " values, but the "
              + rows
              + (order == Order.FILE ? " faces" : " triangles")
              + " need "
              + dimension
              + " each"
              + (values.size() == (long) mesh.faceCount() * dimension
                  ? "; for rows that follow the faces of the mesh's file, give --data-order file"
                  : ""));
    }
    if (order == Order.FILE) {
      UnaryOperator<double[]> spread =
          part ->
              IntStream.range(0, n * dimension)
                  .mapToDouble(k -> part[mesh.face(k / dimension) * dimension + k % dimension])
                  .toArray();
      return new ComplexVector(spread.apply(values.real()), spread.apply(values.imag()));
    }
    if (IntStream.range(0, n).anyMatch(t -> mesh.face(t) != t)) {
      notices.accept(
          "the rows of "
              + file
              + " are taken in the order of the repaired mesh, which is not that of the mesh's file; if they follow the file, give --data-order file");
    }
    return values;
  }
}

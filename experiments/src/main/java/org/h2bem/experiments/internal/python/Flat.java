package org.h2bem.experiments.internal.python;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Structure;
import org.h2bem.core.internal.matrix.Nearfield;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3dc;

/** Arrays as NumPy holds them: row after row, with real and imaginary parts in turn. */
public final class Flat {
  private Flat() {}

  public static double[][] rows(double[] flat, int count) {
    double[][] rows = new double[count][];
    Arrays.setAll(
        rows,
        i -> Arrays.copyOfRange(flat, i * (flat.length / count), (i + 1) * (flat.length / count)));
    return rows;
  }

  public static double[] of(double[][] rows) {
    double[] flat =
        new double[rows.length == 0 ? 0 : Math.multiplyExact(rows.length, rows[0].length)];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rows[i], 0, flat, i * rows[i].length, rows[i].length);
    }
    return flat;
  }

  public static double[] ofComplexRows(ComplexVector[] rows) {
    return of(Arrays.stream(rows).map(ComplexVector::interleaved).toArray(double[][]::new));
  }

  /** The products with so many vectors. */
  public static double[] apply(H2Matrix a, double[] vectors, int count, boolean complex) {
    return complex ? mapComplex(a::apply, vectors, count) : of(a.apply(rows(vectors, count)));
  }

  public static double[] solve(Factorization f, double[] vectors, int count, boolean complex) {
    return complex ? mapComplex(f::solve, vectors, count) : of(f.solve(rows(vectors, count)));
  }

  /** For complex vectors. */
  public static double[] solveAdjoint(Factorization f, double[] vectors, int count) {
    return mapComplex(f::solveAdjoint, vectors, count);
  }

  /** Of a matrix whose rows and columns are the same functions or points. */
  public static double[] diagonal(H2Matrix a, Compute compute) {
    if (!a.nested().blocks().rowTree().matches(a.nested().blocks().columnTree())) {
      throw new IllegalArgumentException(
          "a diagonal needs the same functions or points for the rows and the columns");
    }
    NestedMatrix near = Nearfield.onDiagonal(a.nested(), compute.dense().over(a.isComplex()));
    BlockTree blocks = near.blocks();
    int width = a.isComplex() ? 2 : 1;
    double[] diagonal = new double[near.rows()];
    blocks
        .leaves()
        .filter(
            b ->
                blocks.row(b).start() < blocks.column(b).end()
                    && blocks.column(b).start() < blocks.row(b).end()
                    && !near.isZero(b))
        .forEach(
            b -> {
              Cluster t = blocks.row(b);
              Cluster s = blocks.column(b);
              for (int i = Math.max(t.start(), s.start()); i < Math.min(t.end(), s.end()); i++) {
                diagonal[blocks.rowTree().index(i)] =
                    near.leaf(b).get(i - t.start(), i - i % width - s.start());
              }
            });
    return diagonal;
  }

  private static double[] mapComplex(
      UnaryOperator<ComplexVector[]> map, double[] vectors, int count) {
    return ofComplexRows(
        map.apply(
            Arrays.stream(rows(vectors, count))
                .map(ComplexVector::ofInterleaved)
                .toArray(ComplexVector[]::new)));
  }

  public static double[] entries(H2Matrix a) {
    return a.isComplex() ? ofComplexRows(a.toComplexDense()) : of(a.toDense());
  }

  public static int[] blocks(Structure structure) {
    return structure.blocks().stream()
        .flatMapToInt(
            b -> IntStream.of(b.rowStart(), b.rowEnd(), b.columnStart(), b.columnEnd(), b.rank()))
        .toArray();
  }

  public static double[] vertices(Mesh mesh) {
    return vectors(mesh.vertexCount(), mesh::vertex);
  }

  public static double[] normals(Mesh mesh) {
    return vectors(mesh.triangleCount(), mesh::normal);
  }

  private static double[] vectors(int count, IntFunction<Vector3dc> vector) {
    return IntStream.range(0, 3 * count).mapToDouble(k -> vector.apply(k / 3).get(k % 3)).toArray();
  }

  public static double[] areas(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount()).mapToDouble(mesh::area).toArray();
  }

  public static int[] triangles(Mesh mesh) {
    return IntStream.range(0, 3 * mesh.triangleCount())
        .map(k -> mesh.corner(k / 3, k % 3))
        .toArray();
  }

  public static int[] parts(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount()).map(mesh::part).toArray();
  }

  public static int[] faces(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount()).map(mesh::face).toArray();
  }

  public static int[] items(Space space) {
    return IntStream.range(0, space.size()).map(space::item).toArray();
  }
}

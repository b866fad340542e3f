package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.LinearOperator;
import org.h2bem.mesh.Mesh;

/**
 * Known null vectors of an operator, each on some triangles and as weights: the areas times a
 * direction. Data must be orthogonal to them, and the solution is made so.
 *
 * @param vectors the weights, scaled so that u uᵀ is of the size of the mass matrix
 */
public record NullSpace(double[][] vectors) {
  public static final NullSpace NONE = new NullSpace(new double[0][]);

  /** The share of the data's size that may come from discretisation, and is removed. */
  private static final double SLACK = 2e-3;

  /** The constants on each set of triangles, or with {@code normals} the normal fields. */
  public static NullSpace of(Mesh mesh, List<int[]> supports, boolean normals) {
    int d = normals ? 3 : 1;
    double[][] vectors = new double[supports.size()][d * mesh.triangleCount()];
    for (int k = 0; k < vectors.length; k++) {
      double root = Math.sqrt(Arrays.stream(supports.get(k)).mapToDouble(mesh::area).sum());
      for (int t : supports.get(k)) {
        for (int c = 0; c < d; c++) {
          vectors[k][d * t + c] = mesh.area(t) / root * (normals ? mesh.normal(t).get(c) : 1);
        }
      }
    }
    return new NullSpace(vectors);
  }

  /**
   * The data without its small parts along the null vectors.
   *
   * @throws IllegalArgumentException with the demand, if such a part is not small
   */
  public ComplexVector projected(ComplexVector data, double[] areas, String demand) {
    ComplexVector result = new ComplexVector(data.real().clone(), data.imag().clone());
    for (double[] u : vectors) {
      double size =
          Math.sqrt(
              IntStream.range(0, u.length)
                  .filter(i -> u[i] != 0)
                  .mapToDouble(
                      i -> areas[i] * (Math.pow(data.real()[i], 2) + Math.pow(data.imag()[i], 2)))
                  .sum());
      for (double[] part : List.of(result.real(), result.imag())) {
        double along = Entries.dot(u, part);
        if (Math.abs(along) > SLACK * size) {
          throw new Observer.TooCoarse(
              String.format(
                  Locale.ROOT, "%s, but its mean there is %.2g of its size", demand, along / size),
              0);
        }
        Arrays.setAll(part, i -> part[i] - along * u[i] / areas[i]);
      }
    }
    return result;
  }

  /** Σ u uᵀ x. */
  public ComplexVector image(ComplexVector x) {
    return Entries.map(
        x,
        part -> {
          double[] sum = new double[part.length];
          for (double[] u : vectors) {
            double along = Entries.dot(u, part);
            Arrays.setAll(sum, i -> sum[i] + along * u[i]);
          }
          return sum;
        });
  }

  public NullSpace scaled(double factor) {
    return new NullSpace(
        Arrays.stream(vectors).map(u -> Entries.scaled(u, factor)).toArray(double[][]::new));
  }

  boolean isEmpty() {
    return vectors.length == 0;
  }

  /** A + Σ u uᵀ. */
  LinearOperator addedTo(LinearOperator a) {
    return isEmpty()
        ? a
        : LinearOperator.sum(a, LinearOperator.of(a.rows(), a.columns(), false, this::image));
  }

  /**
   * The solution with the constant on each region that gives it the reference's mean there. The
   * equation leaves its own error in that mean.
   */
  ComplexVector levelled(ComplexVector x, ComplexVector reference) {
    BinaryOperator<double[]> level =
        (part, wanted) -> {
          double[] moved = part.clone();
          for (double[] u : vectors) {
            double shift = (Entries.dot(u, wanted) - Entries.dot(u, part)) / Arrays.stream(u).sum();
            Arrays.setAll(moved, i -> moved[i] + (u[i] == 0 ? 0 : shift));
          }
          return moved;
        };
    return new ComplexVector(
        level.apply(x.real(), reference.real()), level.apply(x.imag(), reference.imag()));
  }
}

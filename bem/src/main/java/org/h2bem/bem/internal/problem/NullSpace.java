package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Field;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.LinearOperator;
import org.joml.Vector3d;

/**
 * Known null vectors of an operator, each on some triangles and as weights: a direction's integrals
 * with the densities. Data must be orthogonal to them, and the solution is made so.
 *
 * @param vectors the weights, scaled so that u uᵀ is of the size of the mass matrix
 */
public record NullSpace(double[][] vectors) {
  public static final NullSpace NONE = new NullSpace(new double[0][]);

  /** The share of the data's size that may come from discretisation, and is removed. */
  private static final double SLACK = 2e-3;

  /**
   * With a degree, data is integrated on the true surface, which leaves at most so many assembly
   * tolerances.
   */
  private static final double TOLERANCES = 10;

  /** The constants on each set of triangles, or with {@code normals} the normal fields. */
  static NullSpace of(Setup setup, List<int[]> supports, boolean normals) {
    return new NullSpace(
        supports.isEmpty()
            ? new double[0][]
            : restricted(setup, supports, Field.of(normals ? "[n1, n2, n3]" : "1", Map.of()))
                .toArray(double[][]::new));
  }

  /** The six rigid motions of each set of triangles, orthonormal. */
  static NullSpace ofRigidMotions(Setup setup, List<int[]> supports) {
    Gram gram = setup.gram(3);
    Vector3d centre = new Vector3d(setup.panels().absolute(setup.panels().centre(0)));
    List<double[]> vectors = new ArrayList<>();
    List<double[]> fields = new ArrayList<>();
    for (String motion :
        supports.isEmpty()
            ? List.<String>of()
            : List.of(
                "[1, 0, 0]",
                "[0, 1, 0]",
                "[0, 0, 1]",
                "[0, c - x3, x2 - b]",
                "[x3 - c, 0, a - x1]",
                "[b - x2, x1 - a, 0]")) {
      restricted(
              setup,
              supports,
              Field.of(motion, Map.of("a", centre.x, "b", centre.y, "c", centre.z)))
          .forEach(
              u -> {
                for (int k = 0; k < vectors.size(); k++) {
                  double along = Entries.dot(u, fields.get(k));
                  double[] other = vectors.get(k);
                  Arrays.setAll(u, i -> u[i] - along * other[i]);
                }
                double[] field = gram.solve(ComplexVector.of(u)).real();
                double scale = 1 / Math.sqrt(Entries.dot(u, field));
                vectors.add(Entries.scaled(u, scale));
                fields.add(Entries.scaled(field, scale));
              });
    }
    return new NullSpace(vectors.toArray(double[][]::new));
  }

  /** A field's integrals on each set alone, over the root of its area. */
  private static Stream<double[]> restricted(Setup setup, List<int[]> supports, Field field) {
    double[] all = field.sampler(false).integrals(setup.panels(), setup.densities()).real();
    double[] areas = new Gram(setup.panels(), Shapes.CONSTANT, 1).areas();
    int width = all.length / areas.length;
    return supports.stream()
        .map(
            support -> {
              double root = Math.sqrt(Arrays.stream(support).mapToDouble(t -> areas[t]).sum());
              double[] vector = new double[all.length];
              Arrays.stream(support)
                  .flatMap(t -> IntStream.range(width * t, width * (t + 1)))
                  .forEach(c -> vector[c] = all[c] / root);
              return vector;
            });
  }

  /**
   * The data without its small parts along the null vectors.
   *
   * @throws IllegalArgumentException with the demand, if such a part is not small
   */
  ComplexVector projected(ComplexVector data, Setup setup, Gram gram, String demand) {
    double slack =
        setup.degree() == Setup.FLAT
            ? SLACK
            : Math.min(SLACK, TOLERANCES * setup.assembly().value());
    double[] areas = gram.areas();
    ComplexVector result = new ComplexVector(data.real().clone(), data.imag().clone());
    for (double[] u : vectors) {
      double size =
          Math.sqrt(
              IntStream.range(0, u.length)
                  .filter(i -> u[i] != 0)
                  .mapToDouble(
                      i -> areas[i] * (Math.pow(data.real()[i], 2) + Math.pow(data.imag()[i], 2)))
                  .sum());
      double[] direction = gram.solve(ComplexVector.of(u)).real();
      double length = Entries.dot(u, direction);
      for (double[] part : List.of(result.real(), result.imag())) {
        double along = Entries.dot(u, part);
        if (Math.abs(along) > slack * size) {
          throw new Survey.Imbalance(
              String.format(
                  Locale.ROOT, "%s, but its mean there is %.2g of its size", demand, along / size));
        }
        Arrays.setAll(part, i -> part[i] - along * direction[i] / length);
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
   * For each triangle, the constant on its region that gives a solution the reference's mean there.
   * The equation leaves its own error in that mean.
   *
   * @param missing the reference less the solution
   */
  ComplexVector levels(ComplexVector missing, int triangles) {
    return Entries.map(
        missing,
        part -> {
          double[] levels = new double[triangles];
          int width = part.length / triangles;
          for (double[] u : vectors) {
            double shift =
                Entries.dot(u, part)
                    / IntStream.range(0, triangles).mapToDouble(t -> u[width * t]).sum();
            Arrays.setAll(levels, t -> levels[t] + (u[width * t] == 0 ? 0 : shift));
          }
          return levels;
        });
  }
}

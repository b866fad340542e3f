package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.jspecify.annotations.Nullable;

/**
 * A bounded region in which Laplace's solution is a known constant plus a rest. A formula for the
 * whole would bury a small rest, and its gradient, under the errors of that constant.
 *
 * @param boundary the triangles around it
 * @param rest null if the solution is the constant, as it is inside a conductor
 */
public record Pocket(int[] boundary, Complex level, @Nullable Representation rest) {
  /**
   * Those regions in which data has a mean that is larger than its variation, with that mean.
   *
   * @param counts on which triangles the data is given
   */
  static List<Pocket> ofOffsets(List<int[]> regions, Density data, IntPredicate counts) {
    double[] areas = new Gram(data.panels(), Shapes.CONSTANT, 1).areas();
    ComplexVector integrals = data.integrals();
    double[] sizes = data.sizes();
    List<Pocket> pockets = new ArrayList<>();
    for (int[] region : regions) {
      int[] given = Arrays.stream(region).filter(counts).toArray();
      double area = Arrays.stream(given).mapToDouble(t -> areas[t]).sum();
      Complex mean =
          new Complex(
              Arrays.stream(given).mapToDouble(t -> integrals.real()[t]).sum() / area,
              Arrays.stream(given).mapToDouble(t -> integrals.imag()[t]).sum() / area);
      double square = Arrays.stream(given).mapToDouble(t -> areas[t] * sizes[t] * sizes[t]).sum();
      if (2 * Math.pow(mean.abs(), 2) * area > square) {
        pockets.add(new Pocket(region, mean, null));
      }
    }
    return pockets;
  }

  /** For each of so many triangles, so many times, the level of its pocket, or 0. */
  static ComplexVector levels(List<Pocket> pockets, int triangles, int each) {
    ComplexVector levels = ComplexVector.of(new double[triangles * each]);
    for (Pocket pocket : pockets) {
      for (int t : pocket.boundary) {
        Arrays.fill(levels.real(), each * t, each * (t + 1), pocket.level.re());
        Arrays.fill(levels.imag(), each * t, each * (t + 1), pocket.level.im());
      }
    }
    return levels;
  }

  static List<Pocket> withRest(List<Pocket> pockets, Representation rest) {
    return pockets.stream().map(pocket -> new Pocket(pocket.boundary, pocket.level, rest)).toList();
  }
}

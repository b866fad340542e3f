package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The methods to compare with, against the dense product. Odd seeds are complex. */
class BaselinesTest {
  private static final Dense DENSE = Compute.standard().dense();

  private record Factors(H2Matrix x, H2Matrix y, Matrix product) {}

  /** Rectangular, on three sets of points with uneven trees. */
  private static Factors factors(int seed) {
    Random random = new Random(seed);
    List<double[][]> sets =
        Stream.generate(
                () ->
                    Stream.generate(() -> random.doubles(2).map(u -> u * u).toArray())
                        .limit(200 + random.nextInt(250))
                        .toArray(double[][]::new))
            .limit(3)
            .toList();
    PointKernel kernel =
        seed % 2 == 0
            ? (x, y) -> Math.exp(-9 * Math.hypot(x[0] - y[0], x[1] - y[1]))
            : PointKernel.complex(
                (x, y, out) -> {
                  double r = Math.hypot(x[0] - y[0], x[1] - y[1]);
                  out[0] = Math.exp(-9 * r) * Math.cos(4 * r + x[0]);
                  out[1] = Math.exp(-9 * r) * Math.sin(4 * r + x[0]);
                });
    H2Matrix x =
        H2Matrix.ofPoints(
            sets.get(0),
            sets.get(1),
            kernel,
            Tolerance.of(1e-5),
            Partitioning.of(12, 1 + seed % 3),
            Compute.standard());
    H2Matrix y =
        H2Matrix.ofPoints(
            sets.get(1),
            sets.get(2),
            kernel,
            Tolerance.of(1e-5),
            Partitioning.of(12, 2),
            Compute.standard());
    return new Factors(x, y, DENSE.times(written(x), written(y)));
  }

  /** The real form, in the order of the trees. */
  private static Matrix written(H2Matrix a) {
    return RealForm.written(new Expansion(a.nested(), a.dense()).dense(BlockTree.ROOT));
  }

  private static double error(Product z, Factors factors) {
    return DENSE.spectralNorm(DENSE.minus(written(z.matrix()), factors.product))
        / DENSE.spectralNorm(factors.product);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theStandardProductFollowsItsTolerance(int seed) {
    Factors f = factors(seed);
    for (double eps : new double[] {1e-3, 1e-9}) {
      Product z = f.x.multiply(f.y, Tolerance.of(eps), ProductMethod.H_MATRIX);
      assertTrue(error(z, f) < 2 * eps && z.conversionSeconds() > 0, "off by " + error(z, f));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theProjectionIsThatOfTheDenseProduct(int seed) {
    Factors f = factors(seed);
    H2Matrix z = f.x.multiply(f.y, Tolerance.of(1e-3), ProductMethod.PROJECTION).matrix();
    Matrix computed = written(z);
    Frame rows = new Frame(f.x.nested().rowBasis(), z.dense());
    Frame columns = new Frame(f.y.nested().columnBasis(), z.dense());
    BlockTree blocks = z.nested().blocks();
    blocks
        .leaves()
        .forEach(
            block -> {
              Cluster t = blocks.row(block);
              Cluster r = blocks.column(block);
              Matrix best = f.product.rowRange(t.start(), t.end()).columnRange(r.start(), r.end());
              if (blocks.isAdmissible(block)) {
                Matrix v = RealForm.written(rows.expanded(t));
                Matrix w = RealForm.written(columns.expanded(r));
                best = DENSE.times(v, DENSE.times(v.transpose(), best, w), w.transpose());
              }
              assertEquals(
                  0,
                  DENSE.frobenius(
                      DENSE.minus(
                          computed.rowRange(t.start(), t.end()).columnRange(r.start(), r.end()),
                          best)),
                  1e-12 * DENSE.frobenius(f.product));
            });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void oneBoundForTheMatrixHoldsAndStoresLess(int seed) {
    Factors f = factors(seed);
    Tolerance eps = Tolerance.of(Math.pow(10, -1 - seed));
    ProductMethod method = seed % 3 == 0 ? ProductMethod.BASIS_TREE : ProductMethod.LINEAR;
    Product z = f.x.multiply(f.y, eps, method, ErrorControl.MATRIX);
    assertTrue(error(z, f) <= eps.value(), "off by " + error(z, f));
    assertTrue(z.matrix().storageBytes() < f.x.multiply(f.y, eps, method).matrix().storageBytes());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aHigherRankGivesASmallerError(int seed) {
    Factors f = factors(seed);
    double before = 1;
    for (int rank : new int[] {2, 6, 14}) {
      Product z =
          f.x.multiply(f.y, Tolerance.of(1e-8), ProductMethod.LINEAR, ErrorControl.rank(rank));
      for (H2Matrix side : List.of(z.matrix(), z.matrix().adjoint())) {
        assertEquals(
            rank,
            Arrays.stream(side.structure().ranks())
                .flatMapToInt(Arrays::stream)
                .max()
                .orElseThrow());
      }
      assertTrue(error(z, f) < before / 4, rank + ": " + error(z, f));
      before = error(z, f);
    }
  }

  @Test
  void theStagesAddUpAndOnlyAdaptiveMethodsTakeAControl() {
    Factors f = factors(2);
    Product z = f.x.multiply(f.y, Tolerance.of(1e-4), ProductMethod.LINEAR);
    assertEquals(z.seconds(), z.stages().stream().mapToDouble(Product.Part::seconds).sum(), 1e-9);
    assertEquals(z.operations(), z.stages().stream().mapToLong(Product.Part::operations).sum());
    assertEquals(5, z.stages().stream().filter(stage -> stage.operations() > 0).count());
    assertThrows(
        IllegalArgumentException.class,
        () -> f.x.multiply(f.y, Tolerance.of(1e-4), ProductMethod.PROJECTION, ErrorControl.MATRIX));
  }
}

package org.h2bem.core.internal.compress;

import static org.h2bem.core.internal.RandomMatrices.DENSE;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.PointKernel;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.matrix.BlockErrors;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.product.Summation;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.junit.jupiter.api.Test;

class RecompressionTest {
  private static final double EPS = 1e-4;
  private static final Workers ONE = new Workers(1);

  /**
   * The worst block of G·I, as the product's own check finds it, for a G whose blocks differ
   * widely.
   */
  private static double worstBlock(Function<ClusterTree, LevelWeights> weights) {
    int n = 400;
    double[][] points =
        IntStream.range(0, n).mapToObj(i -> new double[] {(double) i / n}).toArray(double[][]::new);
    PointKernel kernel =
        (x, y) -> Math.exp(-12 * Math.abs(x[0] - y[0])) / (0.01 + Math.abs(x[0] - y[0]));
    Partitioning partitioning = Partitioning.of(10, 1);
    NestedMatrix exact =
        H2Matrix.ofPoints(
                points, points, kernel, Tolerance.of(1e-12), partitioning, Compute.standard())
            .nested();
    NestedMatrix identity =
        H2Matrix.ofPoints(
                points,
                points,
                (x, y) -> x[0] == y[0] ? 1 : 0,
                Tolerance.of(1e-12),
                partitioning,
                Compute.standard())
            .nested();
    BlockTree blocks = exact.blocks();
    Summation source = new Summation(List.of(exact), new Goal(EPS, 0, false), DENSE);
    NestedMatrix result = new Recompression<>(blocks, source, EPS, DENSE, ONE, weights).run();
    return Arrays.stream(BlockErrors.of(exact, identity, result, DENSE, ONE)).max().orElseThrow();
  }

  @Test
  void withTheWeightsEveryBlockIsWithinTheTolerance() {
    double worst = worstBlock(LevelWeights::new);
    assertTrue(worst <= EPS && worst > EPS / 20, "worst block " + worst);
  }

  @Test
  void withoutTheWeightsTheCheckFails() {
    double worst =
        worstBlock(
            tree ->
                new LevelWeights(tree) {
                  @Override
                  double ofBlock(Cluster t, CondensedBlock block, double tolerance) {
                    return block.scale() / tolerance;
                  }

                  @Override
                  double perLevel() {
                    return 1;
                  }
                });
    assertTrue(worst > 10 * EPS, "worst block " + worst);
  }
}

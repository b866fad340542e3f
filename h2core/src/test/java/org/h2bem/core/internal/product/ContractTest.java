package org.h2bem.core.internal.product;

import static org.h2bem.core.internal.RandomMatrices.DENSE;
import static org.h2bem.core.internal.RandomMatrices.assertClose;
import static org.h2bem.core.internal.RandomMatrices.dense;
import static org.h2bem.core.internal.RandomMatrices.minus;
import static org.h2bem.core.internal.RandomMatrices.times;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.PointKernel;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.RandomMatrices;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ‖(XY − Z)|b‖₂ ≤ ε ‖(XY)|b‖₂ for random H²-matrices, against the schoolbook product. */
class ContractTest {
  private static final Workers ONE = new Workers(1);

  /** Fine enough that small matrices have deep basis trees and compressed bases. */
  private static final List<Granularity> GRANULARITIES =
      List.of(new Granularity(1, 1), new Granularity(12, 30), Granularity.STANDARD);

  /** The short run's three seeds meet each spread of norms and each granularity once. */
  private static final int[] SEEDS =
      Boolean.getBoolean("h2bem.allMeshes")
          ? IntStream.range(0, 18).toArray()
          : new int[] {0, 4, 8};

  static Stream<Arguments> methodsAndTolerances() {
    return Stream.of(false, true)
        .flatMap(
            linear ->
                DoubleStream.of(1e-2, 1e-4, 1e-6, 1e-8, 1e-10)
                    .mapToObj(eps -> Arguments.of(linear, eps)));
  }

  /** Checks every leaf, and returns the number of fallbacks. */
  private static long assertContract(
      NestedMatrix x,
      NestedMatrix y,
      double eta,
      double eps,
      boolean linear,
      Granularity granularity) {
    BlockTree target =
        BlockTree.of(x.blocks().rowTree(), y.blocks().columnTree(), BlockTree.admissibility(eta));
    Multiplication product =
        new Multiplication(x, y, new Goal(eps, 0, false), linear, granularity, DENSE, ONE);
    Matrix z = dense(Recompression.of(target, product, eps, DENSE, ONE));
    Matrix left = dense(x);
    Matrix right = dense(y);
    Matrix exact = times(left, right);
    for (int b : target.leaves().toArray()) {
      Cluster t = target.row(b);
      Cluster r = target.column(b);
      Matrix block = exact.rowRange(t.start(), t.end()).columnRange(r.start(), r.end());
      double error =
          DENSE.spectralNorm(
              minus(block, z.rowRange(t.start(), t.end()).columnRange(r.start(), r.end())));
      double rounding =
          16
              * Dense.ULP
              * DENSE.frobenius(left.rowRange(t.start(), t.end()))
              * DENSE.frobenius(right.columnRange(r.start(), r.end()));
      assertTrue(
          error <= eps * DENSE.spectralNorm(block) + rounding,
          "block " + b + " is off by " + error / DENSE.spectralNorm(block));
    }
    return product.fallbacks();
  }

  @ParameterizedTest
  @MethodSource("methodsAndTolerances")
  void holdsOnUnevenRectangularTreesWithZeroBlocksAndSpreadNorms(boolean linear, double eps) {
    double[] etas = {0.3, 1, 8};
    for (int seed : SEEDS) {
      RandomMatrices random = new RandomMatrices(seed);
      Random shape = new Random(104729L * seed);
      ClusterTree[] trees =
          Stream.generate(() -> random.tree(20 + shape.nextInt(300), 2 + shape.nextInt(20)))
              .limit(3)
              .toArray(ClusterTree[]::new);
      double decades = 8 * (seed % 3);
      NestedMatrix x = random.h2(trees[0], trees[1], etas[shape.nextInt(3)], decades);
      NestedMatrix y = random.h2(trees[2], trees[1], etas[shape.nextInt(3)], decades).transpose();
      assertContract(x, y, etas[shape.nextInt(3)], eps, linear, GRANULARITIES.get(seed / 3 % 3));
    }
  }

  @ParameterizedTest
  @MethodSource("methodsAndTolerances")
  void holdsWhereATreeIsASingleLeaf(boolean linear, double eps) {
    RandomMatrices random = new RandomMatrices(5);
    for (int leaves = 1; leaves < 8; leaves++) {
      ClusterTree rows = random.tree(70, (leaves & 1) > 0 ? 100 : 5);
      ClusterTree inner = random.tree(leaves == 7 ? 1 : 90, (leaves & 2) > 0 ? 100 : 5);
      ClusterTree columns = random.tree(40, (leaves & 4) > 0 ? 100 : 5);
      assertContract(
          random.h2(rows, inner, 1, 0),
          random.h2(inner, columns, 1, 0),
          1,
          eps,
          linear,
          GRANULARITIES.get(0));
    }
  }

  /** (A, A) times (B; δC − B) is δ A C, a million times smaller than its terms. */
  @ParameterizedTest
  @MethodSource("methodsAndTolerances")
  @Tag("long")
  void holdsWhereTermsCancel(boolean linear, double eps) {
    double[][] line =
        IntStream.range(0, 300).mapToObj(i -> new double[] {i / 300.0, 0}).toArray(double[][]::new);
    double[][] twice =
        IntStream.range(0, 600)
            .mapToObj(i -> new double[] {i % 300 / 300.0, i < 300 ? 0 : 0.11})
            .toArray(double[][]::new);
    PointKernel a = (p, q) -> 1 / (0.01 + Math.abs(p[0] - q[0]));
    PointKernel b =
        (p, q) -> (p[1] == 0 ? 1 : -1) * a.value(p, q) + 1e-6 * Math.exp(-Math.abs(p[0] - q[0]));
    Partitioning blocks = Partitioning.of(8, 1);
    NestedMatrix x =
        H2Matrix.ofPoints(line, twice, a, Tolerance.of(1e-12), blocks, Compute.standard()).nested();
    NestedMatrix y =
        H2Matrix.ofPoints(twice, line, b, Tolerance.of(1e-12), blocks, Compute.standard()).nested();
    long fallbacks = assertContract(x, y, 1, eps, linear, GRANULARITIES.get(0));
    assertEquals(linear, fallbacks > 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aZeroFactorGivesZero(boolean linear) {
    RandomMatrices random = new RandomMatrices(1);
    ClusterTree tree = random.tree(400, 8);
    NestedMatrix x = random.h2(tree, tree, 1, 0);
    NestedMatrix zero =
        new NestedMatrix(x.blocks(), x.rowBasis(), x.columnBasis(), new Slots<>(x.blocks().size()));
    assertEquals(
        0,
        Multiplication.run(
                x, zero, BlockTree.admissibility(1), new Goal(1e-4, 0, false), linear, DENSE, ONE)
            .matrix()
            .entries());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theIntermediateProductIsExact(int seed) {
    RandomMatrices random = new RandomMatrices(seed);
    ClusterTree inner = random.tree(170, 6);
    NestedMatrix x = random.h2(random.tree(120, 4 * seed), inner, 1, 0);
    NestedMatrix y = random.h2(inner, random.tree(200, 9), 2, 0);
    Slots<Matrix> p = x.columnBasis().products(y.rowBasis(), DENSE, ONE);
    ExactTrees rows =
        new ExactTrees(
            new Factor(x, y.rowBasis(), s -> p.get(s.id()), GRANULARITIES.get(0), DENSE));
    ExactTrees columns =
        new ExactTrees(
            new Factor(
                y.transpose(),
                x.columnBasis(),
                s -> p.get(s.id()).transpose(),
                GRANULARITIES.get(0),
                DENSE));
    Matrix exact = times(dense(x), dense(y));
    Deque<Accumulator> open =
        new ArrayDeque<>(List.of(Accumulator.root(rows.factor(), columns.factor())));
    while (!open.isEmpty()) {
      Accumulator block = open.pop().addProducts(rows, columns);
      Matrix expected =
          exact
              .rowRange(block.row().start(), block.row().end())
              .columnRange(block.column().start(), block.column().end());
      assertClose(expected, block.flatten(rows, columns).nearfield());
      if (block.hasPendingProducts() && !block.isSmall()) {
        open.addAll(block.split());
      }
    }
  }
}

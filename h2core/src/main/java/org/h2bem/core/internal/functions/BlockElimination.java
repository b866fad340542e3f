package org.h2bem.core.internal.functions;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.BlockSource;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Scaling;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.matrix.Nearfield;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.Rescaling;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.product.Multiplication;
import org.h2bem.core.internal.product.ProductSum;
import org.h2bem.core.internal.product.Summation;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at the inverse, by halves. With X₁ = A₁₁⁻¹, T = X₁A₁₂, U = A₂₁X₁ and X₂ = (A₂₂ −
 * A₂₁T)⁻¹, it is (X₁ + T X₂ U, −T X₂; −X₂U, X₂). A symmetric matrix has U = Tᵀ.
 */
final class BlockElimination {
  /** Up to here a dense inverse is faster. */
  private static final int DENSE_SIZE = 600;

  /** X is not multiplied by anything large, so its own blocks may be this much coarser. */
  private static final double LAST_USE = 4;

  private final Algebra algebra;
  private final Dense dense;
  private final double tolerance;
  private final double largest;
  private final double floor;
  private final Phase phase;
  private final BiPredicate<Cluster, Cluster> admissible;

  /**
   * Each operation has the relative tolerance. A block of X may also err by floor / ‖A‖, which is
   * all that I − AX asks where its terms cancel.
   */
  BlockElimination(Algebra algebra, double tolerance, double floor, double largest, Phase phase) {
    this.algebra = algebra;
    this.tolerance = tolerance;
    this.floor = floor;
    this.largest = largest;
    this.phase = phase;
    dense = algebra.dense();
    admissible = BlockTree.admissibility(algebra.eta()).and((t, s) -> t != s);
  }

  /** Null if a leading block is singular. */
  @Nullable NestedMatrix invert(NestedMatrix matrix) {
    NestedMatrix a = Nearfield.onDiagonal(matrix, dense);
    ClusterTree tree = a.blocks().rowTree();
    boolean symmetric = a.isSymmetric();
    Goal ofInverse = algebra.goal(LAST_USE * tolerance, floor / largest, symmetric);
    if (tree.size() <= DENSE_SIZE || tree.root().isLeaf()) {
      Matrix whole = new Expansion(a, dense).dense(BlockTree.ROOT);
      Scaling scaling = symmetric ? Scaling.symmetric(dense, whole) : null;
      scaling = scaling == null ? Scaling.lu(dense, whole) : scaling;
      phase.advance(tree.size());
      return scaling == null
          ? null
          : compress(
              tree,
              new DenseSource(
                  dense.times(scaling.right().transpose().copy(), scaling.left()),
                  new Frame(new ClusterBasis(tree), dense),
                  ofInverse),
              ofInverse);
    }
    Halves halves = Halves.of(tree);
    NestedMatrix x1 = invert(halves.quadrant(a, 0, 0));
    if (x1 == null) {
      return null;
    }

    NestedMatrix a21 = halves.quadrant(a, 1, 0);
    Goal ofSolve = algebra.goal(tolerance, tolerance / 10, false);
    // Both are kept with the minus sign.
    NestedMatrix t = times(x1, Rescaling.scaled(halves.quadrant(a, 0, 1), -1), ofSolve);
    NestedMatrix u = symmetric ? t.transpose() : times(Rescaling.scaled(a21, -1), x1, ofSolve);

    Goal ofSchur = algebra.goal(tolerance, 0, symmetric);
    NestedMatrix schur =
        compress(
            halves.trees().get(1),
            new ProductSum(
                a21, t, halves.quadrant(a, 1, 1), ofSchur, false, dense, algebra.workers()),
            ofSchur);

    NestedMatrix x2 = invert(schur);
    if (x2 == null) {
      return null;
    }

    Goal ofCorner = algebra.goal(LAST_USE * tolerance, floor / largest / 2, false);
    NestedMatrix x21 = times(x2, u, ofCorner);
    NestedMatrix x12 = symmetric ? x21.transpose() : times(t, x2, ofCorner);

    List<BlockSource<?>> quadrants =
        new ArrayList<>(
            List.of(new ProductSum(t, x21, x1, ofInverse, false, dense, algebra.workers())));
    Stream.of(x12, x21, x2)
        .forEach(part -> quadrants.add(new Summation(List.of(part), ofInverse, dense)));
    return compress(tree, new Joined(tree, quadrants, ofInverse, dense), ofInverse);
  }

  /** By exact basis trees, which are built only where a corner's few blocks ask for them. */
  private NestedMatrix times(NestedMatrix x, NestedMatrix y, Goal goal) {
    return Multiplication.run(x, y, admissible, goal, false, dense, algebra.workers()).matrix();
  }

  private NestedMatrix compress(ClusterTree tree, BlockSource<?> source, Goal goal) {
    return Recompression.of(
        BlockTree.of(tree, tree, admissible), source, goal.tolerance(), dense, algebra.workers());
  }
}

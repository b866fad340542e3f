package org.h2bem.core.internal.compress;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Cut;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.dense.Stage;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.jspecify.annotations.Nullable;

/**
 * The paper's recompression of blockwise low-rank data to an H²-matrix with block-relative error
 * control.
 *
 * <p>Row and column tree are walked together, depth first. A block is computed when its row or its
 * column cluster is reached, and each factor is dropped when that cluster has its basis. So only
 * the blocks along the front of the walk exist at any time, never the whole H-matrix.
 *
 * <p>A symmetric matrix has one side. A block above the diagonal stands there for the column factor
 * of its mirror image. The column basis of a complex one is the conjugate of its row basis.
 */
public final class Recompression<S> {
  /** Smaller subtrees stay on one thread. */
  private static final int SHARED_SIZE = 200;

  private final BlockSource<S> source;
  private final double tolerance;
  private final Dense dense;
  private final Workers workers;
  private final List<Side> sides;
  private final Slots<BlockTask<S>> tasks;
  private final Slots<Matrix> leaves;
  private final int[] mirror;
  private final Phase phase;

  /** The row basis (0), or the column basis (1) as the row basis of the transpose. */
  private record Side(int index, BlockTree blocks, ClusterBasis basis, LevelWeights weights) {
    Stage stage() {
      return index == 0 ? Stage.ROW_BASIS : Stage.COLUMN_BASIS;
    }
  }

  private record Visit(Side side, BasisStep step) {}

  /** A block in which a cluster is the row (0) or the column (1). */
  private record Own<S>(int block, int factor, BlockTask<S> task) {}

  Recompression(
      BlockTree blocks,
      BlockSource<S> source,
      double tolerance,
      Dense dense,
      Workers workers,
      Function<ClusterTree, LevelWeights> weights) {
    this.source = source;
    this.tolerance = tolerance;
    this.dense = dense;
    this.workers = workers;
    sides =
        source.isSymmetric()
            ? List.of(side(0, blocks, weights))
            : List.of(side(0, blocks, weights), side(1, blocks.transpose(), weights));
    mirror = source.isSymmetric() ? blocks.mirrors() : new int[0];
    phase =
        workers.phase(
            source.activity(),
            blocks
                .leaves()
                .filter(b -> !source.isSymmetric() || blocks.isLower(b))
                .mapToDouble(b -> cost(blocks, b))
                .sum());
    tasks = new Slots<>(blocks.size());
    leaves = new Slots<>(blocks.size());
  }

  /** About what a leaf costs: the length of its factors. */
  private static double cost(BlockTree blocks, int leaf) {
    return blocks.row(leaf).size() + blocks.column(leaf).size();
  }

  private Side columnSide() {
    return sides.get(sides.size() - 1);
  }

  private Side side(int index, BlockTree blocks, Function<ClusterTree, LevelWeights> weights) {
    ClusterTree tree = blocks.rowTree();
    return new Side(index, blocks, new ClusterBasis(tree), weights.apply(tree));
  }

  /** Each leaf b of the result differs from the source's by at most tolerance · ‖G|b‖₂. */
  public static <S> NestedMatrix of(
      BlockTree blocks, BlockSource<S> source, double tolerance, Dense dense, Workers workers) {
    return new Recompression<>(blocks, source, tolerance, dense, workers, LevelWeights::new).run();
  }

  NestedMatrix run() {
    tasks.set(BlockTree.ROOT, new BlockTask<>(source.root()));
    try (phase) {
      walk(
          sides.stream()
              .map(
                  side ->
                      new Visit(
                          side,
                          new BasisStep(
                              side.basis, dense, side.weights.perLevel(), source.maxRank())))
              .toList());
    }
    Side rows = sides.get(0);
    return source.isSymmetric()
        ? NestedMatrix.symmetric(rows.blocks, rows.basis, leaves)
        : new NestedMatrix(rows.blocks, rows.basis, columnSide().basis, leaves);
  }

  /** Builds the bases of a row and a column cluster, or of one where the other tree has ended. */
  private void walk(List<Visit> visits) {
    List<List<Own<S>>> owned = new ArrayList<>();
    List<List<Visit>> below = List.of(new ArrayList<>(), new ArrayList<>());
    boolean share = false;
    for (Visit visit : visits) {
      share |= visit.step.cluster().size() >= SHARED_SIZE;
      List<Own<S>> own = computeBlocks(visit.side, visit.step.cluster());
      owned.add(own);
      List<BasisStep> children =
          dense.during(visit.side.stage(), () -> visit.step.descend(panel(own)));
      for (int i = 0; i < children.size(); i++) {
        below.get(i).add(new Visit(visit.side, children.get(i)));
      }
    }
    if (!below.get(0).isEmpty()) {
      workers.forEach(share, below.size(), i -> walk(below.get(i)));
    }
    for (int v = 0; v < visits.size(); v++) {
      Visit visit = visits.get(v);
      List<Own<S>> own = owned.get(v);
      dense.during(visit.side.stage(), () -> Arena.temporary(visit.step::ascend));
      dense.during(Stage.COUPLINGS, () -> couple(visit, own));
    }
  }

  /** Makes sure that all blocks of the cluster are computed, and returns the admissible ones. */
  private List<Own<S>> computeBlocks(Side side, Cluster t) {
    List<int[]> roles = new ArrayList<>();
    for (int block : side.blocks.blocksOfRow(t)) {
      if (!source.isSymmetric() || side.blocks.isLower(block)) {
        roles.add(new int[] {block, side.index});
      }
      if (source.isSymmetric() && side.blocks.isLower(mirror[block])) {
        roles.add(new int[] {mirror[block], 1});
      }
    }
    Slots<BlockTask<S>> visited = new Slots<>(roles.size());
    // A leaf's blocks may be each other's children, and so have to be taken in order.
    workers.forEach(
        !t.isLeaf() && t.size() >= SHARED_SIZE,
        roles.size(),
        i -> {
          int block = roles.get(i)[0];
          visited.set(i, tasks.get(block));
          if (visited
              .get(i)
              .visit(
                  state ->
                      dense.during(Stage.TREES, () -> compute(block, visited.get(i), state)))) {
            tasks.take(block);
          }
        });
    List<Own<S>> own = new ArrayList<>();
    for (int i = 0; i < roles.size(); i++) {
      if (visited.get(i).hasFactors()) {
        own.add(new Own<>(roles.get(i)[0], roles.get(i)[1], visited.get(i)));
      }
    }
    return own;
  }

  private void compute(int block, BlockTask<S> task, S state) {
    BlockTree blocks = sides.get(0).blocks;
    Cluster t = blocks.row(block);
    Cluster r = blocks.column(block);
    if (blocks.isAdmissible(block)) {
      CondensedBlock far =
          dense.during(
              Stage.COARSENING, () -> Arena.temporary(() -> source.farfield(state).lasting()));
      if (far.rank() > 0) {
        task.keep(
            far,
            sides.get(0).weights.ofBlock(t, far, tolerance),
            columnSide().weights.ofBlock(r, far, tolerance));
      }
    } else if (blocks.isLeaf(block)) {
      store(block, source.nearfield(state));
    } else {
      List<S> states = source.split(state);
      for (int c = 0; c < states.size(); c++) {
        int child = blocks.child(block, c / r.parts(), c % r.parts());
        if (!source.isSymmetric() || blocks.isLower(child)) {
          tasks.set(child, new BlockTask<>(states.get(c)));
        }
      }
    }
    if (blocks.isLeaf(block)) {
      phase.advance(cost(blocks, block));
    }
  }

  /** The weighted factors side by side. */
  private @Nullable Panel panel(List<Own<S>> own) {
    if (own.isEmpty()) {
      return null;
    }
    List<BasisTree> factors = new ArrayList<>();
    for (Own<S> block : own) {
      factors.add(block.task.takeFactor(block.factor));
    }
    Cut cut = Cut.of(factors);
    Matrix columns = cut.coordinates(factors);
    int[] ends = factors.stream().mapToInt(BasisTree::columns).toArray();
    for (int b = 1; b < ends.length; b++) {
      ends[b] += ends[b - 1];
    }
    Panel panel = new Panel(cut.tree(columns), ends, 1);
    for (int b = 0; b < ends.length; b++) {
      Matrix factor = panel.block(b, columns).scale(own.get(b).task.weight(own.get(b).factor));
      if (isConjugated(own.get(b))) {
        RealForm.conjugateInPlace(factor);
      }
    }
    return panel;
  }

  /** Complex symmetric blocks come with explicit factors, whose coordinates are their entries. */
  private boolean isConjugated(Own<S> block) {
    return block.factor == 1 && dense.isComplex() && source.isSymmetric();
  }

  private void couple(Visit visit, List<Own<S>> own) {
    int column = 0;
    for (Own<S> block : own) {
      int end = column + block.task.rank();
      Matrix projection = visit.step.projectedOwn().columnRange(column, end);
      Matrix coupling =
          block.task.coupling(
              block.factor,
              isConjugated(block) ? RealForm.conjugateInPlace(projection) : projection,
              dense);
      if (coupling != null) {
        store(block.block, coupling);
      }
      column = end;
    }
  }

  private void store(int block, Matrix leaf) {
    if (!Double.isFinite(dense.frobenius(leaf))) {
      throw new ArithmeticException("a matrix block holds NaN or infinity");
    }
    if (!leaf.isZero()) {
      leaves.set(block, source.isSymmetric() && mirror[block] == block ? leaf.symmetrise() : leaf);
    }
  }
}

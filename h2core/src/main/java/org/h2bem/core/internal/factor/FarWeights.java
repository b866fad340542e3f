package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.jspecify.annotations.Nullable;

/**
 * The total weights Z_t of one level: the far field of a unit, with all scalings so far, has the
 * left singular vectors and values of U_t Z_t. The couplings are never changed; the scalings enter
 * through factors R_s with R_s R_sᵀ = U_sᵀ U_s.
 */
final class FarWeights {
  /**
   * The errors of all clusters in a large block add up, so it counts this much more in each level.
   */
  private static final double GROWTH = 1.4;

  private final Pivoting pivoting;
  private final Dense dense;
  private final int level;
  private final List<NestedMatrix> views;
  private final List<Slots<Matrix>> roots = new ArrayList<>();
  private final List<Slots<Matrix>> weights = new ArrayList<>();

  /** For the units of this level; {@code units} holds, by cluster, all that are at work. */
  FarWeights(
      NestedMatrix matrix, Slots<Unit> units, int level, Pivoting pivoting, Workers workers) {
    this.pivoting = pivoting;
    this.level = level;
    dense = pivoting.dense();
    views = List.of(matrix, matrix.transpose());
    ClusterTree tree = matrix.blocks().rowTree();
    for (int side = 0; side < pivoting.sides(); side++) {
      roots.add(new Slots<>(tree.clusters().size()));
      weights.add(new Slots<>(tree.clusters().size()));
    }
    BitSet wanted = new BitSet();
    for (Cluster t : tree.clusters()) {
      wanted.set(
          t.id(),
          t.level() == level || t.children().stream().anyMatch(child -> wanted.get(child.id())));
    }
    tree.bottomUp(
        workers,
        t -> {
          for (int side = 0; side < pivoting.sides() && t.level() <= level; side++) {
            setRoot(t, units.find(t.id()), side);
          }
        });
    tree.topDown(
        workers,
        t -> {
          for (int side = 0; side < pivoting.sides() && wanted.get(t.id()); side++) {
            setWeight(t, side);
          }
        });
  }

  /** Z_t. */
  Matrix of(Cluster t, int side) {
    return weights.get(side).get(t.id());
  }

  private void setRoot(Cluster t, @Nullable Unit unit, int side) {
    roots
        .get(side)
        .set(
            t.id(),
            Arena.result(
                () -> {
                  List<Matrix> parts = new ArrayList<>();
                  if (unit != null) {
                    parts.add(unit.bases[side].transpose().copy());
                  }
                  for (Cluster child : unit == null ? t.children() : List.<Cluster>of()) {
                    parts.add(
                        dense.times(
                            views.get(side).rowBasis().transfer(child).transpose(),
                            roots.get(side).get(child.id())));
                  }
                  return condensed(
                      t,
                      side,
                      parts,
                      1
                          / Math.max(
                              Dense.NEGLIGIBLE,
                              parts.stream().mapToDouble(dense::frobenius).sum()));
                }));
  }

  private void setWeight(Cluster t, int side) {
    NestedMatrix view = views.get(side);
    Matrix weight =
        Arena.result(
            () -> {
              List<Matrix> parts = new ArrayList<>();
              if (t.level() > 0) {
                parts.add(of(t, side));
              }
              for (int block : view.blocks().blocksOfRow(t)) {
                Cluster s = view.blocks().column(block);
                if (view.blocks().isAdmissible(block)
                    && !view.isZero(block)
                    && s.level() <= level) {
                  parts.add(
                      dense.times(
                          view.leaf(block),
                          pivoting.asOpposite(roots.get(pivoting.opposite(side)).get(s.id()))));
                }
              }
              return condensed(
                  t,
                  side,
                  parts,
                  dense.frobenius(roots.get(side).get(t.id())) / pivoting.threshold());
            });
    weights.get(side).set(t.id(), weight);
    for (Cluster child : t.level() < level ? t.children() : List.<Cluster>of()) {
      weights
          .get(side)
          .set(child.id(), dense.times(view.rowBasis().transfer(child), weight).scale(GROWTH));
    }
  }

  /** The parts side by side in few columns. Errors far below 1/weight do not matter. */
  private Matrix condensed(Cluster t, int side, List<Matrix> parts, double weight) {
    ColumnSpace space = new ColumnSpace(dense, views.get(side).rowBasis().rank(t));
    parts.forEach(part -> space.add(part, weight));
    return space.condensed().scale(weight == 0 ? 0 : 1 / weight);
  }
}

package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.dense.Scaling;
import org.jspecify.annotations.Nullable;

/**
 * The step for one unit. It is scaled so that D_tt = I, and rotated so that its first unknowns hold
 * all that reaches beyond its neighbours: the far field and the fill. The others are eliminated.
 * What the rotation leaves of the far field and the fill in those is the factorisation's only
 * error.
 */
final class Elimination {
  /** With a smaller share of unknowns to eliminate, the step is not worth its cost. */
  private static final double MIN_SHARE = 0.1;

  private final Unit unit;
  private final Pivoting pivoting;
  private final Dense dense;
  private final List<Unit> neighbours = new ArrayList<>();
  private final List<Matrix> panels = new ArrayList<>();
  private int[] starts = {0};

  Elimination(Unit unit, Pivoting pivoting) {
    this.unit = unit;
    this.pivoting = pivoting;
    dense = pivoting.dense();
  }

  /** Chooses the rotation and takes the unknowns out; null if there are none to take. */
  Step.@Nullable Pivot split(FarWeights weights) {
    Scaling scaling = pivoting.scaling(unit);
    if (scaling == null) {
      return null;
    }
    Matrix basis = skeleton(scaling, weights);
    int kept = basis.columns();
    int size = unit.size();
    if (size - kept < Math.max(1, MIN_SHARE * size)) {
      return null;
    }
    Scaling turn = scaling.rotatedTo(dense, basis).lasting();
    unit.neighbours().stream().filter(other -> !unit.link(other).isZero()).forEach(neighbours::add);
    starts = new int[neighbours.size() + 1];
    int[] ranges = new int[2 * neighbours.size()];
    for (int r = 0; r < neighbours.size(); r++) {
      ranges[2 * r] = neighbours.get(r).offset;
      ranges[2 * r + 1] = neighbours.get(r).size();
      starts[r + 1] = starts[r] + neighbours.get(r).size();
    }
    for (int side = 0; side < pivoting.sides(); side++) {
      Matrix panel = Arena.lasting(() -> dense.zeros(starts[neighbours.size()], size - kept));
      Matrix eliminated = turn.of(pivoting.opposite(side)).rowRange(kept, size);
      Matrix opposite = pivoting.asOpposite(eliminated);
      panels.add(panel);
      for (int r = 0; r < neighbours.size(); r++) {
        Unit other = neighbours.get(r);
        boolean conjugate = unit.link(other).showsConjugate(other);
        dense.addProduct(
            unit.link(other).block(side, other),
            (conjugate ? eliminated : opposite).transpose(),
            rows(side, r));
        if (conjugate) {
          RealForm.conjugateInPlace(rows(side, r));
        }
      }
      Matrix keep = turn.of(side).rowRange(0, kept);
      Matrix old = unit.bases[side];
      unit.bases[side] = Arena.lasting(() -> dense.times(keep, old));
    }
    unit.links
        .values()
        .forEach(link -> link.transform(unit, side -> turn.of(side).rowRange(0, kept)));
    unit.diagonal = Arena.lasting(() -> dense.identity(kept, kept));
    Step.Pivot step = new Step.Pivot(unit.offset, turn, ranges, List.copyOf(panels));
    if (pivoting.isComplexSymmetric()) {
      panels.add(Arena.lasting(() -> RealForm.conjugate(panels.get(0))));
    }
    return step;
  }

  /** The singular vectors above the threshold of (U_t Z_t, F_ts, …), for both sides together. */
  private Matrix skeleton(Scaling scaling, FarWeights weights) {
    // A matrix and its conjugate span the real and imaginary parts, and a real rotation keeps A =
    // Aᵀ.
    boolean real = pivoting.isComplexSymmetric();
    ColumnSpace both =
        real
            ? new ColumnSpace(dense.over(false), unit.size() / 2)
            : new ColumnSpace(dense, unit.size());
    for (int side = 0; side < pivoting.sides(); side++) {
      // The weight that the scaling will bring decides whether a Gram matrix is accurate enough.
      double gain = dense.frobenius(scaling.of(side)) / Math.sqrt(Math.max(1, unit.size()));
      ColumnSpace far = new ColumnSpace(dense, unit.size());
      far.add(
          dense.times(unit.bases[side], weights.of(unit.cluster, side)),
          gain / pivoting.threshold());
      for (Link link : unit.links.values()) {
        if (!link.near && !link.isZero()) {
          Matrix fill = link.block(side, unit);
          far.add(
              link.showsConjugate(unit)
                  ? RealForm.conjugate(fill)
                  : fill.isTransposed() ? fill.copy() : fill,
              gain / pivoting.threshold());
        }
      }
      Matrix scaled = dense.times(scaling.of(side), far.leadingPart());
      both.add(real ? RealForm.parts(scaled) : scaled, Math.sqrt(real ? 2 : 1) / gain);
    }
    return real ? RealForm.of(both.dominantBasis()) : both.dominantBasis();
  }

  int neighbourCount() {
    return neighbours.size();
  }

  /** Subtracts the Schur complement from the blocks between one neighbour and those before it. */
  void update(int r) {
    Unit row = neighbours.get(r);
    int last = panels.size() - 1;
    dense.addProduct(-1, rows(0, r), rows(last, r).transpose(), row.diagonal);
    for (int s = 0; s < r; s++) {
      Link link = row.link(neighbours.get(s));
      for (int side = 0; side < pivoting.sides(); side++) {
        int shown = link.showsConjugate(row) ? 1 : side;
        dense.addProduct(
            -1, rows(shown, r), rows(last - shown, s).transpose(), link.block(side, row));
      }
    }
  }

  private Matrix rows(int side, int neighbour) {
    return panels.get(side).rowRange(starts[neighbour], starts[neighbour + 1]);
  }
}

package org.h2bem.core.internal.factor;

import java.util.List;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Scaling;

/**
 * One factor of the factorisation. It acts on a work vector, in which each unit has its place;
 * several vectors are the rows of a matrix.
 */
public sealed interface Step {
  /** The step's part of the forward substitution for a side. */
  void forward(Matrix work, int side, Dense dense);

  void backward(Matrix work, int side, Dense dense);

  long entries();

  /** Takes unknowns along to the place of a merged unit. */
  record Move(int from, int to, int length) implements Step {
    @Override
    public void forward(Matrix work, int side, Dense dense) {
      work.columnRange(to, to + length).assign(work.columnRange(from, from + length));
    }

    @Override
    public void backward(Matrix work, int side, Dense dense) {
      work.columnRange(from, from + length).assign(work.columnRange(to, to + length));
    }

    @Override
    public long entries() {
      return 0;
    }
  }

  /**
   * Scales and rotates a unit's unknowns, and eliminates the last ones, whose pivot block is I.
   *
   * @param offset the unit's place
   * @param scaling the transformation
   * @param ranges the neighbours' places, each as offset and length
   * @param panels by side, the neighbours' rows in the eliminated columns; none if it only scales
   */
  record Pivot(int offset, Scaling scaling, int[] ranges, List<Matrix> panels) implements Step {
    @Override
    public void forward(Matrix work, int side, Dense dense) {
      Matrix own = own(work);
      Matrix turned = dense.times(own, scaling.of(side).transpose());
      own.assign(turned);
      if (!panels.isEmpty()) {
        Matrix panel = panels.get(side % panels.size());
        Matrix update = dense.times(eliminated(turned), panel.transpose());
        for (int r = 0, at = 0; r < ranges.length; at += ranges[r + 1], r += 2) {
          dense.add(
              -1,
              update.columnRange(at, at + ranges[r + 1]),
              work.columnRange(ranges[r], ranges[r] + ranges[r + 1]));
        }
      }
    }

    @Override
    public void backward(Matrix work, int side, Dense dense) {
      Matrix turned = own(work).copy();
      if (!panels.isEmpty()) {
        Matrix panel = panels.get((1 - side) % panels.size());
        Matrix others = Matrix.zeros(work.rows(), panel.rows());
        for (int r = 0, at = 0; r < ranges.length; at += ranges[r + 1], r += 2) {
          others
              .columnRange(at, at + ranges[r + 1])
              .assign(work.columnRange(ranges[r], ranges[r] + ranges[r + 1]));
        }
        dense.addProduct(-1, others, panel, eliminated(turned));
      }
      own(work).assign(dense.times(turned, scaling.of(1 - side)));
    }

    private Matrix own(Matrix work) {
      return work.columnRange(offset, offset + scaling.left().rows());
    }

    private Matrix eliminated(Matrix own) {
      return own.columnRange(own.columns() - panels.get(0).columns(), own.columns());
    }

    @Override
    public long entries() {
      return scaling.left().entries() * (scaling.left() == scaling.right() ? 1 : 2)
          + panels.stream().mapToLong(Matrix::entries).sum();
    }
  }
}

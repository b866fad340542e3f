package org.h2bem.bem.internal.hca;

import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.tree.Cluster;

/** The rows or the columns of a Galerkin matrix: a space with a group of indices to a function. */
final class Side {
  private final Unknowns space;
  private final int group;
  private final Dense dense;
  private final Memo<TightBox> boxes;

  Side(Unknowns space, int group, Dense dense) {
    this.space = space;
    this.group = group;
    this.dense = dense;
    boxes = new Memo<>(space.tree().clusters().size());
  }

  Unknowns space() {
    return space;
  }

  /** The functions that a cluster, or a slice of one, has indices of. */
  Cluster functions(Cluster indices) {
    Cluster whole = space.tree().clusters().get(indices.id());
    return indices.size() == group * whole.size()
        ? whole
        : whole.slice(indices.start() / group, (indices.end() + group - 1) / group);
  }

  /** The box around the supports of a whole cluster. */
  TightBox box(Cluster cluster) {
    TightBox known = boxes.find(cluster.id());
    Cluster whole = space.tree().clusters().get(cluster.id());
    return known != null
        ? known
        : boxes.keep(
            cluster.id(),
            TightBox.of(space.panels(), space.patch(whole).panels(), whole.box(), dense),
            true);
  }

  /** About the largest gradient of the functions with some indices. */
  double steepness(int from, int to) {
    double steepest = 0;
    for (int position = from / group; group * position < to; position++) {
      for (int piece : space.support(position)) {
        int i = piece / space.shapes();
        steepest = Math.max(steepest, space.panels().half(i) / space.panels().area(i));
      }
    }
    return steepest * space.basis().degree() * space.basis().degree();
  }
}

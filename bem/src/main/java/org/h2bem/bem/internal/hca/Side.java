package org.h2bem.bem.internal.hca;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.form.Term;
import org.h2bem.bem.internal.polynomial.FluxShapes;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.tree.Cluster;

/** The rows or the columns of a Galerkin matrix: a space with a group of indices to a function. */
final class Side {
  private static final double HAT_COST = 2;

  private final Unknowns space;
  private final int group;
  private final Dense dense;
  private final Memo<TightBox> boxes;

  /** By function, about the root of its entries over the kernel; empty for the plain layers. */
  private final double[] weights;

  /** With the trace that this side has in each term of the form. */
  Side(Unknowns space, Form form, Function<Term, Trace> trace, Dense dense) {
    this.space = space;
    group = form.channels().group();
    Map<Boolean, Double> sizes =
        form.terms().stream()
            .collect(
                Collectors.toMap(
                    term -> trace.apply(term).isDerivative(),
                    term -> Math.sqrt(term.weight().abs()),
                    Math::max));
    weights =
        IntStream.range(0, form.isPlain() ? 0 : space.tree().size())
            .mapToDouble(
                position ->
                    space.weight(position)
                        * (sizes.getOrDefault(false, 0.0)
                            + sizes.getOrDefault(true, 0.0) * steepness(position)))
            .toArray();
    this.dense = dense;
    boxes = new Memo<>(space.tree().clusters().size());
  }

  /**
   * What a function costs in a dense block, against a constant. A hat has two triangles, shares
   * them with other blocks, and needs higher rules.
   */
  double cost() {
    return space.isLowest() && space.basis().equals(Shapes.HATS) ? HAT_COST : 1;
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

  /** About the size of an index's entries, up to the other side's and the kernel's. */
  double weight(int index) {
    return weights.length == 0 ? space.weight(index / group) : weights[index / group];
  }

  /** About a function's largest curl or divergence, over its size. */
  private double steepness(int position) {
    double steepest = 0;
    for (int piece : space.support(position)) {
      int i = piece / space.slots();
      double slope =
          space.basis() instanceof FluxShapes fields
              ? (fields.hasDivergence(space.shape(piece)) ? 1 / space.panels().half(i) : 0)
              : space.panels().half(i) / space.panels().area(i);
      steepest = Math.max(steepest, slope);
    }
    return steepest * space.basis().degree() * space.basis().degree();
  }
}

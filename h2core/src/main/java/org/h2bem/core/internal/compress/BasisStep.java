package org.h2bem.core.internal.compress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * The choice of V_t for one cluster. On the way down it gathers the condensed blocks of row*(t); on
 * the way up it takes the leading singular vectors of Ĝ_t and projects the blocks onto them.
 *
 * <p>Panels that have become uniform are condensed into one, so that the work in a cluster does not
 * grow with the number of its ancestors wherever the basis trees allow it.
 */
final class BasisStep {
  private final ClusterBasis basis;
  private final Dense dense;
  private final Cluster cluster;
  private final double perLevel;
  private final int maxRank;

  /** The ancestors' panels, restricted to this cluster, and then its own. */
  private final List<Panel> panels;

  /** The panels that the children see. */
  private final List<Panel> passed = new ArrayList<>();

  private final List<BasisStep> children = new ArrayList<>();

  /** For each of {@link #panels}, after the ascent. */
  private final List<Outcome> outcomes = new ArrayList<>();

  private boolean condensed;

  /** V_tᵀ times a panel, and the squared error that each of its blocks has left over. */
  private record Outcome(Matrix projected, double[] remaining) {}

  BasisStep(ClusterBasis basis, Dense dense, double perLevel, int maxRank) {
    this(basis, dense, basis.tree().root(), perLevel, maxRank, new ArrayList<>());
  }

  private BasisStep(
      ClusterBasis basis,
      Dense dense,
      Cluster cluster,
      double perLevel,
      int maxRank,
      List<Panel> panels) {
    this.maxRank = maxRank;
    this.basis = basis;
    this.dense = dense;
    this.cluster = cluster;
    this.perLevel = perLevel;
    this.panels = panels;
  }

  Cluster cluster() {
    return cluster;
  }

  /** Adds the cluster's own blocks, and returns the steps for the children. */
  List<BasisStep> descend(@Nullable Panel own) {
    if (own != null) {
      panels.add(own);
    }
    choosePassedPanels();
    for (int i = 0; i < cluster.children().size(); i++) {
      List<Panel> restricted = new ArrayList<>();
      for (Panel panel : passed) {
        restricted.add(panel.restrict(i, perLevel));
      }
      children.add(new BasisStep(basis, dense, cluster.part(i), perLevel, maxRank, restricted));
    }
    return children;
  }

  /** Replaces many uniform columns by their condensed form, and by I to learn V_tᵀ of the frame. */
  private void choosePassedPanels() {
    Frame frame = null;
    int uniformColumns = 0;
    for (Panel panel : panels) {
      if (panel.tree().isUniform()) {
        frame = panel.tree().frame();
        uniformColumns += panel.tree().columns();
      }
    }
    if (frame == null || uniformColumns <= 2 * frame.basis().rank(cluster)) {
      passed.addAll(panels);
      return;
    }
    condensed = true;
    int rank = frame.basis().rank(cluster);
    ColumnSpace total = new ColumnSpace(dense, rank);
    for (Panel panel : panels) {
      if (panel.tree().isUniform()) {
        total.add(panel.tree().content(), panel.weight());
      } else {
        passed.add(panel);
      }
    }
    passed.add(Panel.ofOneBlock(BasisTree.uniform(frame, cluster, total.condensed()), 1));
    passed.add(Panel.ofOneBlock(BasisTree.uniform(frame, cluster, dense.identity(rank, rank)), 0));
  }

  /** Sets V_t, once the children have ascended. */
  void ascend() {
    int rows =
        cluster.isLeaf()
            ? cluster.size()
            : basis.rank(cluster.part(0)) + basis.rank(cluster.part(1));
    ColumnSpace space = new ColumnSpace(dense, rows);
    List<Matrix> columns = new ArrayList<>();
    for (int p = 0; p < passed.size(); p++) {
      columns.add(inChildrensBases(p));
      space.add(columns.get(p), passed.get(p).weight());
    }
    Matrix v = space.dominantBasis();
    Matrix vt = v.transpose().copy();
    List<Matrix> projected = new ArrayList<>();
    List<ErrorLedger> ledgers = new ArrayList<>();
    for (int p = 0; p < passed.size(); p++) {
      projected.add(dense.times(vt, columns.get(p)));
      ledgers.add(
          new ErrorLedger(passed.get(p), columns.get(p), projected.get(p), carried(p), dense));
    }
    int rank = Math.min(maxRank, affordableRank(v.columns(), ledgers));
    basis.set(cluster, Arena.lasting(v.columnRange(0, rank)::copy));
    int next = 0;
    for (Panel panel : panels) {
      if (condensed && panel.tree().isUniform()) {
        Matrix change = projected.get(passed.size() - 1).rowRange(0, rank);
        double[] remaining = new double[panel.ends().length];
        Arrays.fill(remaining, ledgers.get(passed.size() - 2).remaining()[0]);
        outcomes.add(
            new Outcome(
                Arena.result(() -> dense.times(change, panel.tree().content())), remaining));
      } else {
        outcomes.add(
            new Outcome(
                Arena.lasting(projected.get(next).rowRange(0, rank)::copy),
                ledgers.get(next++).remaining()));
      }
    }
    children.clear();
    panels.clear();
    passed.clear();
  }

  private int affordableRank(int candidates, List<ErrorLedger> ledgers) {
    int step = dense.width();
    for (int rank = candidates; rank > 0; rank -= step) {
      int end = rank;
      if (!ledgers.stream().allMatch(ledger -> ledger.canDrop(end - step, end))) {
        return rank;
      }
      ledgers.forEach(ledger -> ledger.drop(end - step, end));
    }
    return 0;
  }

  /** U_tᵀ times a passed panel. */
  private Matrix inChildrensBases(int panel) {
    return cluster.isLeaf()
        ? passed.get(panel).tree().toYield()
        : Matrix.stack(
            List.of(
                children.get(0).outcomes.get(panel).projected,
                children.get(1).outcomes.get(panel).projected));
  }

  /** What the children left over for each block of a passed panel, with this cluster's weight. */
  private double[] carried(int panel) {
    double[] carried = new double[passed.get(panel).ends().length];
    for (BasisStep child : children) {
      for (int b = 0; b < carried.length; b++) {
        carried[b] += child.outcomes.get(panel).remaining[b] / (perLevel * perLevel);
      }
    }
    return carried;
  }

  /** V_tᵀ times the cluster's own blocks, after the ascent. */
  Matrix projectedOwn() {
    return outcomes.get(outcomes.size() - 1).projected;
  }
}

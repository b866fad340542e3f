package org.h2bem.core.internal.compress;

import java.util.ArrayList;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.basis.Frame;
import java.util.List;
import org.h2bem.core.internal.dense.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * The choice of V_t for one cluster. On the way down it gathers the condensed blocks of row*(t); on
 * the way up it takes the leading singular vectors of Ĝ_t and projects the blocks onto them.
 *
 * <p>The blocks of one cluster travel side by side as a panel. Panels that have become uniform are
 * condensed into one, so that the work in a cluster does not grow with the number of its ancestors
 * wherever the basis trees allow it.
 */
final class BasisStep {
  private final ClusterBasis basis;
  private final Dense dense;
  private final Cluster cluster;
  private final double perLevel;

  /** The ancestors' panels, restricted to this cluster, and then its own. */
  private final List<Panel> panels;

  /** The panels that the children see. */
  private final List<Panel> passed = new ArrayList<>();

  private final List<BasisStep> children = new ArrayList<>();
  private final List<Matrix> projected = new ArrayList<>();
  private boolean condensed;

  /** Columns that V_t has to approximate with an error of at most 1 / weight. */
  private record Panel(BasisTree tree, double weight) {}

  BasisStep(ClusterBasis basis, Dense dense, double perLevel) {
    this(basis, dense, basis.tree().root(), perLevel, new ArrayList<>());
  }

  private BasisStep(ClusterBasis basis, Dense dense, Cluster cluster, double perLevel, List<Panel> panels) {
    this.basis = basis;
    this.dense = dense;
    this.cluster = cluster;
    this.perLevel = perLevel;
    this.panels = panels;
  }

  Cluster cluster() {
    return cluster;
  }

  /** Adds the cluster's own blocks, already weighted, and returns the steps for the children. */
  List<BasisStep> descend(@Nullable BasisTree own) {
    if (own != null) {
      panels.add(new Panel(own, 1));
    }
    choosePassedPanels();
    for (int i = 0; i < cluster.children().size(); i++) {
      List<Panel> restricted = new ArrayList<>();
      for (Panel panel : passed) {
        restricted.add(new Panel(panel.tree.restrict(i), panel.weight * perLevel));
      }
      children.add(new BasisStep(basis, dense, cluster.part(i), perLevel, restricted));
    }
    return children;
  }

  /** Replaces many uniform columns by their condensed form, and by I to learn V_tᵀ of the frame. */
  private void choosePassedPanels() {
    Frame frame = null;
    int uniformColumns = 0;
    for (Panel panel : panels) {
      if (panel.tree.isUniform()) {
        frame = panel.tree.frame();
        uniformColumns += panel.tree.columns();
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
      if (panel.tree.isUniform()) {
        total.add(panel.tree.content(), panel.weight);
      } else {
        passed.add(panel);
      }
    }
    passed.add(new Panel(BasisTree.uniform(frame, cluster, total.condensed()), 1));
    passed.add(new Panel(BasisTree.uniform(frame, cluster, Matrix.identity(rank, rank)), 0));
  }

  /** Sets V_t, once the children have ascended. */
  void ascend() {
    int rows = cluster.isLeaf() ? cluster.size() : basis.rank(cluster.part(0)) + basis.rank(cluster.part(1));
    ColumnSpace space = new ColumnSpace(dense, rows);
    List<Matrix> inChildren = new ArrayList<>();
    for (int p = 0; p < passed.size(); p++) {
      inChildren.add(inChildrensBases(p));
      space.add(inChildren.get(p), passed.get(p).weight);
    }
    children.clear();
    Matrix v = space.dominantBasis();
    basis.set(cluster, v);
    Matrix vt = v.transpose().copy();
    Matrix change = condensed ? dense.times(vt, inChildren.get(passed.size() - 1)) : vt;
    int next = 0;
    for (Panel panel : panels) {
      projected.add(
          condensed && panel.tree.isUniform()
              ? dense.times(change, panel.tree.content())
              : dense.times(vt, inChildren.get(next++)));
    }
    panels.clear();
    passed.clear();
  }

  /** U_tᵀ times a passed panel. */
  private Matrix inChildrensBases(int panel) {
    return cluster.isLeaf()
        ? passed.get(panel).tree.toYield()
        : Matrix.stack(List.of(children.get(0).projected.get(panel), children.get(1).projected.get(panel)));
  }

  /** V_tᵀ times the cluster's own blocks, after the ascent. */
  Matrix projectedOwn() {
    return projected.get(projected.size() - 1);
  }
}

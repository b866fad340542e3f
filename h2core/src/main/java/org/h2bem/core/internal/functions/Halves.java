package org.h2bem.core.internal.functions;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/** The two subtrees below the root as trees of their own, and the quadrants of matrices on them. */
record Halves(ClusterTree whole, List<ClusterTree> trees) {
  static Halves of(ClusterTree whole) {
    return new Halves(whole, whole.root().children().stream().map(Halves::subtree).toList());
  }

  private static ClusterTree subtree(Cluster root) {
    List<Cluster> clusters = new ArrayList<>();
    copy(root, root, clusters);
    return new ClusterTree(List.copyOf(clusters), IntStream.range(0, root.size()).toArray());
  }

  private static Cluster copy(Cluster t, Cluster root, List<Cluster> clusters) {
    List<Cluster> children =
        t.children().stream().map(child -> copy(child, root, clusters)).toList();
    Cluster copy =
        new Cluster(
            clusters.size(),
            t.level() - root.level(),
            t.start() - root.start(),
            t.end() - root.start(),
            t.box(),
            children);
    clusters.add(copy);
    return copy;
  }

  /** A_ij, which shares all numbers. The root block of A is subdivided. */
  NestedMatrix quadrant(NestedMatrix a, int i, int j) {
    BlockTree old = a.blocks();
    // Both trees are numbered level by level, so the blocks can be paired in one sweep.
    List<Integer> origin = new ArrayList<>(List.of(old.child(BlockTree.ROOT, i, j)));
    int[] next = {0};
    BlockTree blocks =
        BlockTree.of(
            trees.get(i),
            trees.get(j),
            (t, s) -> {
              int block = origin.get(next[0]++);
              for (int c = 0; !old.isLeaf(block) && c < t.parts() * s.parts(); c++) {
                origin.add(old.child(block, c / s.parts(), c % s.parts()));
              }
              return old.isAdmissible(block);
            });
    Slots<Matrix> leaves = new Slots<>(blocks.size());
    blocks
        .leaves()
        .filter(b -> !a.isZero(origin.get(b)))
        .forEach(b -> leaves.set(b, a.leaf(origin.get(b))));
    ClusterBasis rows = basis(a.rowBasis(), i);
    return a.isSymmetric() && i == j
        ? NestedMatrix.symmetric(blocks, rows, leaves)
        : new NestedMatrix(blocks, rows, basis(a.columnBasis(), j), leaves);
  }

  private ClusterBasis basis(ClusterBasis old, int half) {
    ClusterBasis basis = new ClusterBasis(trees.get(half));
    int first = half == 0 ? 0 : trees.get(0).clusters().size();
    basis
        .tree()
        .clusters()
        .forEach(t -> basis.set(t, old.stored(whole.clusters().get(first + t.id()))));
    return basis;
  }
}

package org.h2bem.core.internal.storage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/** Cluster trees in a file: the order, then the clusters from the root down. */
final class Trees {
  private static final int MAX_LEVEL = 200;

  private Trees() {}

  static void write(Output out, ClusterTree tree) {
    out.integer(tree.size());
    IntStream.range(0, tree.size()).forEach(position -> out.integer(tree.index(position)));
    out.integer(tree.root().box().dimension());
    write(out, tree.root());
    out.bits(tree.fingerprint());
  }

  private static void write(Output out, Cluster t) {
    Arrays.stream(t.box().lower()).forEach(out::real);
    Arrays.stream(t.box().upper()).forEach(out::real);
    out.integer(t.isLeaf() ? 0 : t.part(0).size());
    t.children().forEach(child -> write(out, child));
  }

  static ClusterTree read(Source in) {
    int[] order = new int[in.items(Integer.BYTES)];
    BitSet seen = new BitSet();
    for (int position = 0; position < order.length; position++) {
      order[position] = in.count(order.length - 1L);
      seen.set(order[position]);
    }
    Source.require(
        order.length > 0 && seen.cardinality() == order.length, "its order is no permutation");
    List<Cluster> clusters = new ArrayList<>();
    read(in, in.items(2 * Double.BYTES), 0, 0, order.length, clusters);
    return new ClusterTree(List.copyOf(clusters), order, in.version() > 1 ? in.bits() : 0, true);
  }

  private static Cluster read(
      Source in, int dimension, int level, int start, int end, List<Cluster> clusters) {
    Source.require(level <= MAX_LEVEL, "its tree is too deep");
    Box box = new Box(new double[dimension], new double[dimension]);
    Arrays.setAll(box.lower(), axis -> in.real());
    Arrays.setAll(box.upper(), axis -> in.real());
    int middle = start + in.count(end - start - 1L);
    List<Cluster> children =
        middle == start
            ? List.of()
            : List.of(
                read(in, dimension, level + 1, start, middle, clusters),
                read(in, dimension, level + 1, middle, end, clusters));
    Cluster cluster = new Cluster(clusters.size(), level, start, end, box, children);
    clusters.add(cluster);
    return cluster;
  }
}

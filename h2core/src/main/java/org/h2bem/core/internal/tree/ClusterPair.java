package org.h2bem.core.internal.tree;

import java.util.List;
import java.util.stream.IntStream;

/** The block t × s of a row and a column cluster. */
public record ClusterPair(Cluster t, Cluster s) {
  /** The children, row by row. */
  public List<ClusterPair> split() {
    return IntStream.range(0, t.parts() * s.parts())
        .mapToObj(c -> new ClusterPair(t.part(c / s.parts()), s.part(c % s.parts())))
        .toList();
  }
}

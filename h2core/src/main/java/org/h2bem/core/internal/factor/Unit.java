package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;

/**
 * A cluster with the unknowns that it has left. Between two units, the matrix that is still to be
 * factored is their {@link Link} plus the original far field in the units' bases.
 */
final class Unit {
  final Cluster cluster;

  /** Where the unknowns lie in the work vector of a solve. */
  final int offset;

  /** By side, the original cluster basis in these unknowns. It is not isometric. */
  final Matrix[] bases;

  final Map<Unit, Link> links = new LinkedHashMap<>();

  /** D_tt. */
  Matrix diagonal;

  boolean scaled;

  /** The place in the order of elimination; units that only wait come last. */
  int turn = Integer.MAX_VALUE;

  private final Dense dense;

  Unit(Cluster cluster, int offset, int size, Matrix[] bases, Dense dense) {
    this.dense = dense;
    this.cluster = cluster;
    this.offset = offset;
    diagonal = dense.zeros(size, size);
    this.bases = bases;
  }

  int size() {
    return diagonal.rows();
  }

  /** The link to another unit, which is made if there is none. */
  Link link(Unit other) {
    Link link = links.get(other);
    if (link == null) {
      link = new Link(this, other, bases.length, dense);
      links.put(other, link);
      other.links.put(this, link);
    }
    return link;
  }

  List<Unit> neighbours() {
    List<Unit> near = new ArrayList<>();
    links.forEach(
        (other, link) -> {
          if (link.near) {
            near.add(other);
          }
        });
    return near;
  }
}

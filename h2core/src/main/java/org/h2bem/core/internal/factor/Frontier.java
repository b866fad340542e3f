package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * The units at work: the clusters of one level, and the leaves above it. It starts at the leaves
 * and moves up by merging siblings. The couplings of a level then join the dense blocks.
 */
final class Frontier {
  private final NestedMatrix matrix;
  private final BlockTree blocks;
  private final Pivoting pivoting;
  private final Dense dense;
  private final Slots<Unit> byCluster;
  private List<Unit> units = new ArrayList<>();
  private int workLength;

  /** A unit's rows in the unit that it becomes part of, which may be itself. */
  private record Place(Unit unit, int start, int end) {}

  /**
   * By side, the part of a merged block that something is added to, and whether it holds the
   * conjugate.
   */
  private record Target(IntFunction<Matrix> part, boolean conjugate) {}

  Frontier(NestedMatrix matrix, Pivoting pivoting) {
    this.matrix = matrix;
    this.pivoting = pivoting;
    blocks = matrix.blocks();
    dense = pivoting.dense();
    byCluster = new Slots<>(blocks.rowTree().clusters().size());
    workLength = matrix.rows();
    for (Cluster t : blocks.rowTree().pieces(0)) {
      Matrix[] bases = new Matrix[pivoting.sides()];
      Arrays.setAll(bases, side -> basis(side).stored(t));
      units.add(add(new Unit(t, t.start(), t.size(), bases, dense)));
    }
    blocks
        .leaves()
        .filter(block -> !blocks.isAdmissible(block) && isRead(block))
        .forEach(
            block -> {
              Unit t = byCluster.get(blocks.row(block).id());
              Unit s = byCluster.get(blocks.column(block).id());
              if (t == s && !matrix.isZero(block)) {
                t.diagonal.assign(matrix.leaf(block));
              } else if (t != s) {
                Link link = t.link(s);
                link.near = true;
                if (!matrix.isZero(block)) {
                  link.defer(() -> link.block(0, t).assign(matrix.leaf(block)));
                }
              }
            });
  }

  private ClusterBasis basis(int side) {
    return side == 0 ? matrix.rowBasis() : matrix.columnBasis();
  }

  private boolean isRead(int block) {
    return pivoting.sides() == 2 || blocks.isLower(block);
  }

  private Unit add(Unit unit) {
    byCluster.set(unit.cluster.id(), unit);
    return unit;
  }

  /** In tree order. */
  List<Unit> units() {
    return units;
  }

  Slots<Unit> byCluster() {
    return byCluster;
  }

  int workLength() {
    return workLength;
  }

  /** Merges the units of a level with their siblings, and returns the moves of their unknowns. */
  List<Step> merge(int level, Workers workers) {
    List<Step> moves = new ArrayList<>();
    Map<Unit, Place> places = new HashMap<>();
    List<Cluster> parents =
        blocks.rowTree().clusters().stream()
            .filter(t -> t.level() == level - 1 && !t.isLeaf())
            .toList();
    for (Cluster t : parents) {
      int size = t.children().stream().mapToInt(child -> byCluster.get(child.id()).size()).sum();
      Unit parent = add(new Unit(t, workLength, size, new Matrix[pivoting.sides()], dense));
      for (Cluster child : t.children()) {
        Unit unit = byCluster.get(child.id());
        places.put(
            unit,
            new Place(
                parent, workLength - parent.offset, workLength - parent.offset + unit.size()));
        moves.add(new Step.Move(unit.offset, workLength, unit.size()));
        workLength += unit.size();
      }
    }
    Function<Unit, Place> place =
        unit -> places.containsKey(unit) ? places.get(unit) : new Place(unit, 0, unit.size());
    Map<Unit, List<Runnable>> inner = new HashMap<>();
    for (Unit t : units) {
      if (places.containsKey(t)) {
        t.links.forEach(
            (s, link) -> {
              if (link.first == t || !places.containsKey(s)) {
                if (!places.containsKey(s)) {
                  s.links.remove(t);
                }
                place(
                    place.apply(t),
                    place.apply(s),
                    link.near,
                    inner,
                    target -> copy(link, t, target));
              }
            });
      }
    }
    for (int block :
        blocks
            .leaves()
            .filter(
                b ->
                    blocks.isAdmissible(b)
                        && isRead(b)
                        && !matrix.isZero(b)
                        && Math.max(blocks.row(b).level(), blocks.column(b).level()) == level)
            .toArray()) {
      Unit t = byCluster.get(blocks.row(block).id());
      Unit s = byCluster.get(blocks.column(block).id());
      Matrix left = t.bases[0];
      Matrix right = s.bases[pivoting.opposite(0)];
      place(
          place.apply(t),
          place.apply(s),
          true,
          inner,
          target -> {
            Matrix rows = dense.times(left, matrix.leaf(block));
            dense.addProduct(
                target.conjugate ? RealForm.conjugateInPlace(rows) : rows,
                (target.conjugate ? right : pivoting.asOpposite(right)).transpose(),
                target.part.apply(0));
          });
    }
    workers.forEach(parents.size(), p -> fill(byCluster.get(parents.get(p).id()), inner));
    places
        .keySet()
        .forEach(
            child -> {
              byCluster.take(child.cluster.id());
              child.links.clear();
            });
    units = units.stream().map(unit -> place.apply(unit).unit).distinct().toList();
    return moves;
  }

  private void copy(Link link, Unit rows, Target target) {
    for (int side = 0; side < pivoting.sides() && !link.isZero(); side++) {
      Matrix block = link.block(side, rows);
      dense.add(
          1,
          link.showsConjugate(rows) == target.conjugate ? block : RealForm.conjugate(block),
          target.part.apply(side));
    }
  }

  /** Has something added, by side, to the part of a merged block between two places. */
  private void place(
      Place t, Place s, boolean near, Map<Unit, List<Runnable>> inner, Consumer<Target> addition) {
    if (t.unit == s.unit) {
      inner
          .computeIfAbsent(t.unit, unit -> new ArrayList<>())
          .add(
              () ->
                  addition.accept(
                      new Target(
                          side ->
                              part(side == 0 ? t.unit.diagonal : t.unit.diagonal.transpose(), t, s),
                          false)));
    } else {
      Link link = t.unit.link(s.unit);
      link.near |= near;
      link.defer(
          () ->
              addition.accept(
                  new Target(
                      side -> part(link.block(side, t.unit), t, s), link.showsConjugate(t.unit))));
    }
  }

  private static Matrix part(Matrix block, Place t, Place s) {
    return block.rowRange(t.start, t.end).columnRange(s.start, s.end);
  }

  /** The diagonal block and the bases of a merged unit. */
  private void fill(Unit parent, Map<Unit, List<Runnable>> inner) {
    Arena.temporary(() -> inner.getOrDefault(parent, List.of()).forEach(Runnable::run));
    if (pivoting.sides() == 1) {
      dense.add(1, RealForm.plainTranspose(parent.diagonal).copy(), parent.diagonal);
    }
    Arrays.setAll(
        parent.bases, side -> dense.zeros(parent.size(), basis(side).rank(parent.cluster)));
    int start = 0;
    for (Cluster child : parent.cluster.children()) {
      Unit unit = byCluster.get(child.id());
      int end = start + unit.size();
      parent.diagonal.rowRange(start, end).columnRange(start, end).assign(unit.diagonal);
      for (int side = 0; side < pivoting.sides(); side++) {
        dense.addProduct(
            unit.bases[side], basis(side).transfer(child), parent.bases[side].rowRange(start, end));
      }
      start = end;
    }
  }
}

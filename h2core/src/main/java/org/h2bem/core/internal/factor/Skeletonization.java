package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Scaling;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Factors an H²-matrix level by level, from the leaves up: scale all units, eliminate in each what
 * only its neighbours see, and merge siblings. Each unit costs O(k³), so the whole costs O(n k²).
 */
final class Skeletonization {
  /** On a level with smaller units, the ranks leave too little to eliminate. */
  private static final int MIN_SIZE = 44;

  /**
   * With fewer units for each thread, so few are independent that each one's updates are shared
   * too.
   */
  private static final int FEW_UNITS = 128;

  private final NestedMatrix matrix;
  private final Pivoting pivoting;
  private final Dense dense;
  private final Workers workers;
  private final Frontier frontier;
  private final List<List<Step>> steps = new ArrayList<>();

  private Skeletonization(NestedMatrix matrix, Pivoting pivoting, Workers workers) {
    this.matrix = matrix;
    this.pivoting = pivoting;
    this.workers = workers;
    dense = pivoting.dense();
    frontier = new Frontier(matrix, pivoting);
  }

  /** The diagonal blocks of the matrix must not be admissible. */
  static Factors of(NestedMatrix matrix, Pivoting pivoting, Workers workers) {
    List<Cluster> clusters = matrix.blocks().rowTree().clusters();
    try (Phase phase = workers.phase("factorising", clusters.size())) {
      Skeletonization work = new Skeletonization(matrix, pivoting, workers);
      for (int level = clusters.stream().mapToInt(Cluster::level).max().orElseThrow();
          level > 0;
          level--) {
        work.eliminate(level, phase);

        work.steps.add(work.frontier.merge(level, workers));
      }
      work.scale();
      return new Factors(
          matrix.rows(),
          work.frontier.workLength(),
          List.copyOf(work.steps),
          pivoting.sides() == 1,
          pivoting.dense().isComplex());
    }
  }

  private void eliminate(int level, Phase phase) {
    List<Unit> units =
        frontier.units().stream().filter(unit -> unit.cluster.level() == level).toList();
    if (units.stream().mapToInt(unit -> unit.cluster.size()).average().orElseThrow() < MIN_SIZE) {
      phase.advance(units.size());
      return;
    }
    scale();
    FarWeights weights = new FarWeights(matrix, frontier.byCluster(), level, pivoting, workers);
    // All links that fill may need are made now, so that the threads only read the structure.
    for (Unit unit : units) {
      List<Unit> near = unit.neighbours();
      for (int r = 0; r < near.size(); r++) {
        near.subList(0, r).forEach(near.get(r)::link);
      }
    }
    List<Unit> ordered = Waves.ordered(units);
    Slots<Step> done = new Slots<>(ordered.size());
    Waves.schedule(ordered)
        .run(
            workers,
            i -> {
              Elimination elimination = new Elimination(ordered.get(i), pivoting);
              Arena.temporary(
                  () ->
                      Optional.ofNullable(elimination.split(weights))
                          .ifPresent(step -> done.set(i, step)));
              int count = elimination.neighbourCount();
              workers.forEach(
                  units.size() < FEW_UNITS * workers.threads(),
                  count,
                  r -> elimination.update(count - 1 - r));
              phase.advance(1);
            });
    steps.addAll(Waves.ofSteps(ordered, done));
  }

  /** Makes D_tt = I in the units that are new. The threshold then means the same everywhere. */
  private void scale() {
    List<Unit> fresh = frontier.units().stream().filter(unit -> !unit.scaled).toList();
    Slots<Scaling> scalings = new Slots<>(fresh.size());
    workers.forEach(
        fresh.size(),
        i ->
            Arena.temporary(
                () ->
                    Optional.ofNullable(pivoting.scaling(fresh.get(i)))
                        .ifPresent(found -> scalings.set(i, found.lasting()))));
    List<Step> wave = new ArrayList<>();
    BitSet waiting = new BitSet();
    for (int i = 0; i < fresh.size(); i++) {
      if (scalings.find(i) == null) {
        waiting.set(i);
        scalings.set(i, Scaling.uniform(dense, fresh.get(i).size(), sizeOfRow(fresh.get(i))));
      }
    }
    for (int i = 0; i < fresh.size(); i++) {
      Unit unit = fresh.get(i);
      Scaling scaling = scalings.get(i);
      unit.links.values().forEach(link -> link.defer(() -> link.transform(unit, scaling::of)));
      wave.add(new Step.Pivot(unit.offset, scaling, new int[0], List.of()));
    }
    workers.forEach(
        fresh.size(),
        i -> {
          Unit unit = fresh.get(i);
          Scaling scaling = scalings.get(i);
          Arrays.setAll(unit.bases, side -> dense.times(scaling.of(side), unit.bases[side]));
          unit.diagonal =
              waiting.get(i)
                  ? dense.times(
                      scaling.left(),
                      unit.diagonal,
                      pivoting.asOpposite(scaling.right()).transpose())
                  : dense.identity(unit.size(), unit.size());
          unit.scaled = true;
        });
    steps.add(wave);
  }

  /** What stands in for a diagonal block that is singular: the largest entry next to it. */
  private double sizeOfRow(Unit unit) {
    double size =
        unit.links.values().stream()
            .filter(link -> !link.isZero())
            .mapToDouble(link -> link.block(0, unit).maxAbs())
            .reduce(unit.diagonal.maxAbs(), Math::max);
    return size > Dense.NEGLIGIBLE ? size : 1;
  }
}

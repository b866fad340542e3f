package org.h2bem.core.internal.matrix;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * The leaves of a matrix, arranged for threads that multiply it with vectors. The row tree is cut
 * into stretches. A job writes to one stretch or, where a symmetric matrix's blocks serve their
 * mirror images too, to a pair. The jobs of one round share no stretch, and the arrangement does
 * not depend on the number of threads.
 */
final class Schedule {
  private static final int SMALLEST_STRETCH = 16_384;
  private static final int STRETCHES = 32;

  private Schedule() {}

  /** The numbers of the stored leaves, by round and job. */
  static List<List<List<Integer>>> of(NestedMatrix matrix) {
    BlockTree blocks = matrix.blocks();
    int[] stretchOf = new int[blocks.rowTree().clusters().size()];
    int size = Math.max(SMALLEST_STRETCH, matrix.rows() / STRETCHES);
    List<Cluster> stretches = blocks.rowTree().pieces(size);
    // The clusters above the stretches count as one more, with the number 0.
    for (int k = 0; k < stretches.size(); k++) {
      mark(stretches.get(k), k + 1, stretchOf);
    }
    Map<BitSet, List<Integer>> jobs = new LinkedHashMap<>();
    for (int block : matrix.storedLeaves().toArray()) {
      BitSet written = new BitSet();
      written.set(stretchOf[blocks.row(block).id()]);
      if (matrix.isStoredOnce()) {
        written.set(stretchOf[blocks.column(block).id()]);
      }
      jobs.computeIfAbsent(written, key -> new ArrayList<>()).add(block);
    }
    return inRounds(jobs);
  }

  private static void mark(Cluster t, int stretch, int[] stretchOf) {
    stretchOf[t.id()] = stretch;
    t.children().forEach(child -> mark(child, stretch, stretchOf));
  }

  /** The large jobs, those inside one stretch, make up the first round. */
  private static List<List<List<Integer>>> inRounds(Map<BitSet, List<Integer>> jobs) {
    List<List<List<Integer>>> rounds = new ArrayList<>();
    List<BitSet> busy = new ArrayList<>();
    for (BitSet written :
        jobs.keySet().stream().sorted(Comparator.comparingInt(BitSet::cardinality)).toList()) {
      int round = 0;
      while (round < busy.size() && busy.get(round).intersects(written)) {
        round++;
      }
      if (round == busy.size()) {
        busy.add(new BitSet());
        rounds.add(new ArrayList<>());
      }
      busy.get(round).or(written);
      rounds.get(round).add(requireNonNull(jobs.get(written)));
    }
    return rounds;
  }
}

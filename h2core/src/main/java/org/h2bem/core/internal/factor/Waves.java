package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * The order of elimination. It does not depend on the number of threads, so neither does the
 * result.
 */
final class Waves {
  /** Units are taken in stretches of the tree, which bounds the fill that exists at one time. */
  private static final int STRETCH = 128;

  private Waves() {}

  /** Colours the units so that no two of a wave share a block, and gives each its turn. */
  static List<List<Unit>> of(List<Unit> units) {
    List<List<Unit>> waves = new ArrayList<>();
    for (int from = 0; from < units.size(); from += STRETCH) {
      int first = waves.size();
      for (Unit unit : units.subList(from, Math.min(units.size(), from + STRETCH))) {
        BitSet taken = new BitSet();
        Consumer<Unit> avoid =
            other -> {
              if (other.turn >= first && other.turn < waves.size()) {
                taken.set(other.turn - first);
              }
            };
        unit.links.keySet().forEach(avoid);
        unit.neighbours().forEach(neighbour -> neighbour.neighbours().forEach(avoid));
        unit.turn = first + taken.nextClearBit(0);
        if (unit.turn == waves.size()) {
          waves.add(new ArrayList<>());
        }
        waves.get(unit.turn).add(unit);
      }
    }
    return waves;
  }
}

package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.h2bem.core.internal.parallel.Schedule;
import org.h2bem.core.internal.parallel.Slots;

/**
 * The order of elimination. It does not depend on the number of threads, so neither does the
 * result.
 */
final class Waves {
  /** Units are taken in stretches of the tree, which bounds the fill that exists at one time. */
  private static final int STRETCH = 128;

  private Waves() {}

  /** Colours the units so that no two of a wave share a block, and gives each its turn. */
  static List<Unit> ordered(List<Unit> units) {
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
        rivals(unit).forEach(avoid);
        unit.turn = first + taken.nextClearBit(0);
        if (unit.turn == waves.size()) {
          waves.add(new ArrayList<>());
        }
        waves.get(unit.turn).add(unit);
      }
    }
    return waves.stream().flatMap(List::stream).toList();
  }

  /** The units that may touch a block of this one. */
  private static Stream<Unit> rivals(Unit unit) {
    return Stream.concat(
        unit.links.keySet().stream(),
        unit.neighbours().stream().flatMap(neighbour -> neighbour.neighbours().stream()));
  }

  /** Only rivals wait for each other. */
  static Schedule schedule(List<Unit> ordered) {
    Map<Unit, Integer> places = new HashMap<>();
    ordered.forEach(unit -> places.put(unit, places.size()));
    Schedule schedule = new Schedule(ordered.size());
    for (int i = 0; i < ordered.size(); i++) {
      int own = i;
      rivals(ordered.get(i))
          .mapToInt(rival -> places.getOrDefault(rival, own))
          .filter(other -> other < own)
          .distinct()
          .forEach(other -> schedule.order(other, own));
    }
    return schedule;
  }

  /**
   * The waves of a solve: each step comes right after the last one that touches its unknowns or its
   * neighbours'.
   */
  static List<List<Step>> ofSteps(List<Unit> ordered, Slots<Step> steps) {
    List<List<Step>> waves = new ArrayList<>();
    Map<Unit, Integer> free = new HashMap<>();
    for (int i = 0; i < ordered.size(); i++) {
      if (steps.find(i) != null) {
        List<Unit> touched =
            Stream.concat(Stream.of(ordered.get(i)), ordered.get(i).neighbours().stream()).toList();
        int wave =
            touched.stream().mapToInt(unit -> free.getOrDefault(unit, 0)).max().orElseThrow();
        touched.forEach(unit -> free.put(unit, wave + 1));
        if (wave == waves.size()) {
          waves.add(new ArrayList<>());
        }
        waves.get(wave).add(steps.get(i));
      }
    }
    return waves;
  }
}

package org.h2bem.bem.internal.accuracy;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Distances;
import org.joml.Vector3d;

/** What is halved before any density is known. */
final class FirstPatches {
  /** A patch may be this many times as long as its distance from a point of the answer. */
  private static final double NEAR = 4;

  /** From this length over width on, a patch is too long. */
  private static final double LONG = 6;

  /** On a curved patch, the largest of its pieces is about so much longer than their mean. */
  private static final double UNEVEN = 1.3;

  /** Each round halves, so these span a factor of a thousand. */
  private static final int ROUNDS = 10;

  /** Beyond, a patch under each point would outnumber a finer mesh. */
  private static final int MOST_POINTS = 100;

  /** If this share of the patches is too coarse, all are divided, which keeps their shapes. */
  private static final double NEARLY_ALL = 0.9;

  /** Patches that may be added on a guess, before a solve has shown the need. */
  private static final int MOST_ADDED = 500;

  private static final int FEW_ADDED = 10;

  private FirstPatches() {}

  /**
   * Under points close to the surface. For many points, or for points on it, higher levels do as
   * well.
   */
  static Patches near(double[][] points, Patches first, long limit) {
    Patches patches = first;
    for (int round = 0; round < ROUNDS && points.length <= MOST_POINTS; round++) {
      Patches now = patches;
      patches =
          halved(
              now,
              p -> {
                Vector3d a = now.corner(p, 0);
                Vector3d b = now.corner(p, 1);
                Vector3d c = now.corner(p, 2);
                double length = now.longestEdge(p);
                return Arrays.stream(points)
                    .map(Vector3d::new)
                    .anyMatch(
                        x ->
                            x.distance(a) < 2 * length
                                && NEAR * Distances.between(List.of(x), List.of(a, b, c)) < length);
              });
      if (patches.size() == now.size()
          || patches.size() > Math.min(limit, 2L * first.size() + MOST_ADDED)) {
        return now;
      }
    }
    return patches;
  }

  /** Until no patch is longer than a length, and none bulges by more than a share of its own. */
  static Patches within(double length, double bulge, Patches first, long limit) {
    Patches patches = first;
    for (int round = 0; round < 4 * ROUNDS && patches.size() <= limit; round++) {
      Patches now = patches;
      // Halving spoils the shapes, so it waits for twice the bulge.
      IntPredicate coarse =
          p -> now.longestEdge(p) > length || (now.isCurved() && now.bulge(p) > 2 * bulge);
      boolean most =
          now.isCurved()
              && IntStream.range(0, now.size())
                      .filter(p -> now.longestEdge(p) > length || now.bulge(p) > bulge)
                      .count()
                  > NEARLY_ALL * now.size();
      patches =
          most
              ? now.subdivided(
                  IntStream.range(0, now.size())
                          .allMatch(
                              p ->
                                  UNEVEN
                                          * Math.max(
                                              now.longestEdge(p) / length, now.bulge(p) / bulge)
                                      < 2)
                      ? 2
                      : 3)
              : halved(now, coarse);
      if (patches.size() == now.size()) {
        break;
      }
    }
    return patches;
  }

  private static Patches halved(Patches patches, IntPredicate tooLong) {
    return patches.bisected(
        IntStream.range(0, patches.size()).map(p -> tooLong.test(p) ? 1 : 0).toArray());
  }

  /**
   * Bars and strips are cut across, and flat faces lose their slivers.
   *
   * @param sparing whether long patches may stay, since constants have closed forms on them
   */
  static Patches wellShaped(Patches first, long limit, boolean sparing) {
    Patches patches = new Reshaping(first).flipped();
    for (int round = 0; round < ROUNDS; round++) {
      Patches finer = new Reshaping(new Reshaping(patches).withLongEdgesHalved(LONG)).flipped();
      if (finer.size() == patches.size()
          || finer.size() > Math.min(limit, first.size() + (sparing ? FEW_ADDED : MOST_ADDED))) {
        break;
      }
      patches = finer;
    }
    return patches;
  }

  /** For fans, whose slivers all touch each other. */
  static Patches filled(Patches first) {
    Patches patches = first;
    for (int round = 0, before = 0; round < ROUNDS && patches.size() > before; round++) {
      before = patches.size();
      patches = new Reshaping(new Reshaping(patches).withInnerVertices(2 * LONG)).flipped();
    }
    return patches;
  }
}

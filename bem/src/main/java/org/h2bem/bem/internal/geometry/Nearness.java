package org.h2bem.bem.internal.geometry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.kernel.PairBatch;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Searches among panels, through their tree. Points are relative to the panels' origin. */
public final class Nearness {
  /** A gap below this share of a triangle's width is narrow. */
  private static final double NARROW = 0.25;

  private final Panels panels;

  /** The narrowest gap for the triangles across it, between two triangles of the mesh. */
  public record Gap(int first, int second, double distance, double width) {}

  public Nearness(Panels panels) {
    this.panels = panels;
  }

  public Vector3d relative(double[] point) {
    return new Vector3d(point).sub(new Vector3d(panels.origin()));
  }

  /** Visits the panels of all leaves whose boxes, and whose ancestors' boxes, pass a test. */
  private void visit(Cluster t, Predicate<Box> wanted, IntConsumer action) {
    if (wanted.test(t.box())) {
      if (t.isLeaf()) {
        IntStream.range(t.start(), t.end()).forEach(action);
      }
      t.children().forEach(child -> visit(child, wanted, action));
    }
  }

  /** Visits at least the panels within a distance, which may shrink on the way. */
  public void within(Vector3dc p, DoubleSupplier distance, IntConsumer action) {
    double[] point = {p.x(), p.y(), p.z()};
    visit(panels.tree().root(), box -> box.distance(point, 0) <= distance.getAsDouble(), action);
  }

  /** From a point to the surface. */
  public double distance(Vector3dc p) {
    return panels.nearestPoint(nearest(p), p).distance(p);
  }

  /** The panel that is nearest to a point. */
  public int nearest(Vector3dc p) {
    double[] least = {panels.nearestPoint(0, p).distance(p)};
    int[] nearest = {0};
    within(
        p,
        () -> least[0],
        i -> {
          double distance =
              panels.centre(i).distance(p) - 2 * panels.half(i) - panels.sag(i) < least[0]
                  ? panels.nearestPoint(i, p).distance(p)
                  : least[0];
          if (distance < least[0]) {
            least[0] = distance;
            nearest[0] = i;
          }
        });
    return nearest[0];
  }

  /** Visits the panels that a ray meets. */
  public void alongRay(Vector3dc from, Vector3dc direction, IntConsumer action) {
    visit(
        panels.tree().root(),
        box -> meets(box, from, direction),
        i -> {
          Triangle t = panels.triangle(i);
          double way = -t.height(from) / t.normal().dot(direction);
          Vector3d hit = new Vector3d(from).fma(way, direction);
          if (way > 0 && t.hat(0, hit) >= 0 && t.hat(1, hit) >= 0 && t.hat(2, hit) >= 0) {
            action.accept(i);
          }
        });
  }

  /** For a direction with positive coordinates. */
  private static boolean meets(Box box, Vector3dc from, Vector3dc direction) {
    double enters = 0;
    double leaves = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      enters = Math.max(enters, (box.lower()[axis] - from.get(axis)) / direction.get(axis));
      leaves = Math.min(leaves, (box.upper()[axis] - from.get(axis)) / direction.get(axis));
    }
    return enters <= leaves * (1 + 1e-12);
  }

  /**
   * Where a corner or the centre of one triangle lies closely above another that faces it, or that
   * is of another part.
   */
  public Optional<Gap> narrowestGap(Mesh mesh) {
    List<Gap> gaps = new ArrayList<>();
    for (int j = 0; j < panels.size(); j++) {
      int base = j;
      Triangle below = panels.triangle(j);
      double reach = 2 * panels.half(j) + NARROW * below.width();
      Vector3d normal = new Vector3d();
      within(
          panels.centre(j),
          () -> reach,
          i -> {
            double facing =
                normal
                    .set(
                        panels.frames()[PairBatch.FRAME * i + 9],
                        panels.frames()[PairBatch.FRAME * i + 10],
                        panels.frames()[PairBatch.FRAME * i + 11])
                    .dot(below.normal());
            if (facing < -0.7
                || (facing > 0.7
                    && mesh.part(panels.meshIndex(i)) != mesh.part(panels.meshIndex(base)))) {
              gap(i, base)
                  .filter(
                      gap ->
                          gaps.isEmpty()
                              || gap.distance / gap.width
                                  < gaps.get(0).distance / gaps.get(0).width)
                  .ifPresent(
                      gap -> {
                        gaps.clear();
                        gaps.add(gap);
                      });
            }
          });
    }
    return gaps.stream().findFirst();
  }

  private Optional<Gap> gap(int i, int j) {
    Triangle above = panels.triangle(i);
    Triangle below = panels.triangle(j);
    return TrianglePair.of(above, below).common() > 0
        ? Optional.empty()
        : Stream.concat(above.corners().stream(), Stream.of(panels.centre(i)))
            .filter(p -> Math.abs(below.height(p)) < NARROW * below.width())
            .flatMap(
                p -> {
                  double distance = below.nearestPoint(p).distance(p);
                  return distance > 1e-9 * below.width()
                          && Math.abs(below.height(p)) > 0.7 * distance
                          && distance < NARROW * below.width()
                      ? Stream.of(
                          new Gap(
                              panels.meshIndex(i), panels.meshIndex(j), distance, below.width()))
                      : Stream.empty();
                })
            .min(Comparator.comparingDouble(Gap::distance));
  }
}

package org.h2bem.bem.internal.geometry;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.joml.Vector3d;

/** Finds two bodies that touch, whether or not they share a vertex there. */
public final class Contact {
  /** Bodies touch below this share of the mesh's size, plus a share of their triangles' sag. */
  private static final double ROUNDING = 1e-10;

  private static final double CURVED = 1e-5;

  private Contact() {}

  /**
   * Two triangles of the mesh that touch and belong to different bodies.
   *
   * @param body of each triangle; negative for one that may touch anything
   */
  public static Optional<int[]> find(Panels panels, IntUnaryOperator body) {
    Nearness nearness = new Nearness(panels);
    double least = ROUNDING * panels.diameter() + 4 * panels.slack();
    int[] pair = {-1, -1};
    for (int i = 0; i < panels.size() && pair[0] < 0; i++) {
      int first = i;
      int own = body.applyAsInt(panels.meshIndex(i));
      double reach = 2 * panels.half(i) + panels.sag(i) + least;
      nearness.within(
          panels.centre(i),
          () -> own < 0 || pair[0] >= 0 ? -1 : reach,
          j -> {
            if (body.applyAsInt(panels.meshIndex(j)) > own && touch(panels, first, j, least)) {
              pair[0] = panels.meshIndex(first);
              pair[1] = panels.meshIndex(j);
            }
          });
    }
    return pair[0] < 0 ? Optional.empty() : Optional.of(pair);
  }

  private static boolean touch(Panels panels, int i, int j, double least) {
    double sag = panels.sag(i) + panels.sag(j);
    if (panels.distance(i, j) > 2 * (panels.half(i) + panels.half(j)) + sag + least) {
      return false;
    }
    double flat = Distances.between(panels.triangle(i).corners(), panels.triangle(j).corners());
    return flat <= least + sag && (sag == 0 || approach(panels, i, j) <= least + CURVED * sag);
  }

  /**
   * About the distance of two curved triangles, by going to the nearest point of each in turn.
   * Where they are tangent that crawls, so each step is doubled while it gains.
   */
  private static double approach(Panels panels, int i, int j) {
    Vector3d point = panels.nearestPoint(i, panels.middle(j));
    double distance = panels.nearestPoint(j, point).distance(point);
    for (double before = Double.POSITIVE_INFINITY; distance < 0.9 * before; ) {
      before = distance;
      Vector3d from = point;
      Vector3d step = panels.nearestPoint(i, panels.nearestPoint(j, from)).sub(from);
      for (double length = 1; length < 1e9; length *= 2) {
        Vector3d next = panels.nearestPoint(i, new Vector3d(from).fma(length, step));
        double gap = panels.nearestPoint(j, next).distance(next);
        if (!(gap < distance)) {
          break;
        }
        point = next;
        distance = gap;
      }
    }
    return distance;
  }
}

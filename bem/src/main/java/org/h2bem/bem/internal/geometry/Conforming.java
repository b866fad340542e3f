package org.h2bem.bem.internal.geometry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Cuts two triangles that meet in a segment, other than a common edge, so that the pieces meet only
 * in common corners and edges. The rules for touching triangles then apply to each pair of pieces.
 */
public final class Conforming {
  /** Points this close, relative to the triangles, are one point. */
  private static final double SAME = 1e-11;

  private Conforming() {}

  /** The pairs of pieces; the pair itself if it needs no cut. */
  public static List<TrianglePair> pieces(TrianglePair pair, double slack) {
    double same = Math.max(SAME * pair.size(), 4 * slack);
    if (pair.common() >= 2 || pair.x().avoids(pair.y(), same) || pair.y().avoids(pair.x(), same)) {
      return List.of(pair);
    }
    List<Vector3dc> mine = pair.x().chord(pair.y().a(), pair.y().normal(), same);
    List<Vector3dc> theirs = pair.y().chord(pair.x().a(), pair.x().normal(), same);
    if (mine.size() != 2 || theirs.size() != 2) {
      return List.of(pair);
    }
    Vector3d line = mine.get(1).sub(mine.get(0), new Vector3d()).normalize();
    Comparator<Vector3dc> along = Comparator.comparingDouble(line::dot);
    Vector3dc from = Collections.max(List.of(mine.get(0), Collections.min(theirs, along)), along);
    Vector3dc to = Collections.min(List.of(mine.get(1), Collections.max(theirs, along)), along);
    // Planes that differ by rounding alone cut each triangle somewhere, but not along one line.
    if (!(line.dot(to) - line.dot(from) > 100 * same)
        || Stream.of(from, to)
            .anyMatch(
                end ->
                    pair.x().nearestPoint(end).distance(end)
                            + pair.y().nearestPoint(end).distance(end)
                        > 100 * same)) {
      return List.of(pair);
    }
    List<TrianglePair> pieces = new ArrayList<>();
    List<Triangle> columns = cut(pair.y(), pair.x(), List.of(from, to), same);
    for (Triangle row : cut(pair.x(), pair.y(), List.of(from, to), same)) {
      columns.forEach(column -> pieces.add(pair.piece(row, column)));
    }
    return pieces;
  }

  /** On each side of the other's plane, a fan from the farthest corner with the ends on its rim. */
  private static List<Triangle> cut(
      Triangle triangle, Triangle other, List<Vector3dc> ends, double same) {
    List<Triangle> pieces = new ArrayList<>();
    for (int side = -1; side <= 1; side += 2) {
      Vector3dc up = other.normal().mul(side, new Vector3d());
      ToDoubleFunction<Vector3dc> height = p -> p.sub(other.a(), new Vector3d()).dot(up);
      List<Vector3dc> polygon = Triangle.clip(triangle.corners(), height, same);
      List<Vector3dc> rim = new ArrayList<>();
      for (int k = 0; k < polygon.size(); k++) {
        Vector3dc start = polygon.get(k);
        Vector3dc next = polygon.get((k + 1) % polygon.size());
        rim.add(
            ends.stream()
                .filter(end -> end.distance(start) <= 10 * same)
                .findFirst()
                .orElse(start));
        if (height.applyAsDouble(start) <= 2 * same && height.applyAsDouble(next) <= 2 * same) {
          ends.stream()
              .filter(end -> Math.min(end.distance(start), end.distance(next)) > 10 * same)
              .sorted(Comparator.comparingDouble(start::distance))
              .forEach(rim::add);
        }
      }
      if (!rim.isEmpty()) {
        Collections.rotate(
            rim, -rim.indexOf(Collections.max(rim, Comparator.comparingDouble(height))));
        pieces.addAll(triangle.fan(rim));
      }
    }
    return pieces;
  }
}

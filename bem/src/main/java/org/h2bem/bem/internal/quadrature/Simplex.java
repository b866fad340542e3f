package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A corner, an edge or a piece of a triangle, as the image of a unit cube of its own dimension: a +
 * u (b − a + v (c − b)) for a triangle.
 *
 * @param corners their positions
 * @param hats at each corner, the three hats of the whole triangle
 */
record Simplex(List<Vector3dc> corners, List<Vector3dc> hats) {
  /** A triangle whose shortest edge is this many times its width is cut. */
  private static final double CAP = 3;

  /** The corners of a triangle that are set in a mask. */
  static Simplex of(Triangle triangle, int mask) {
    List<Vector3dc> corners = new ArrayList<>();
    List<Vector3dc> hats = new ArrayList<>();
    for (int k = 0, first = mask == 7 ? triangle.sharpestCorner() : 0; k < 3; k++) {
      int corner = (first + k) % 3;
      if ((mask >> corner & 1) == 1) {
        corners.add(triangle.corner(corner));
        hats.add(new Vector3d().setComponent(corner, 1));
      }
    }
    return new Simplex(corners, hats);
  }

  /** The number of the cube's axes. Without corners it is −1. */
  int dimension() {
    return corners.size() - 1;
  }

  /**
   * Pieces that are long in one axis only. A flat, obtuse triangle is cut along its altitude into
   * two needles.
   */
  List<Simplex> needles() {
    if (dimension() < 2) {
      return List.of(this);
    }
    int far =
        corners.get(0).distance(corners.get(1)) > corners.get(0).distance(corners.get(2)) ? 1 : 2;
    Vector3dc blunt = corners.get(3 - far);
    Vector3d base = corners.get(far).sub(corners.get(0), new Vector3d());
    double t = blunt.sub(corners.get(0), new Vector3d()).dot(base) / base.lengthSquared();
    Vector3d foot = corners.get(0).lerp(corners.get(far), t, new Vector3d());
    if (corners.get(1).distance(corners.get(2)) < CAP * foot.distance(blunt)) {
      return List.of(this);
    }
    Vector3d hat = hats.get(0).lerp(hats.get(far), t, new Vector3d());
    return List.of(
        new Simplex(
            List.of(corners.get(0), foot, blunt), List.of(hats.get(0), hat, hats.get(3 - far))),
        new Simplex(
            List.of(corners.get(far), foot, blunt),
            List.of(hats.get(far), hat, hats.get(3 - far))));
  }

  /** Its share of the whole triangle; 1 for a corner or an edge. */
  double share() {
    return dimension() < 2
        ? 1
        : Math.abs(hats.get(0).cross(hats.get(1), new Vector3d()).dot(hats.get(2)));
  }

  private static void map(List<Vector3dc> of, double u, double v, double[] out, int at) {
    Vector3dc a = of.get(0);
    Vector3dc b = of.get(Math.min(1, of.size() - 1));
    Vector3dc c = of.get(of.size() - 1);
    out[at] = a.x() + u * (b.x() - a.x() + v * (c.x() - b.x()));
    out[at + 1] = a.y() + u * (b.y() - a.y() + v * (c.y() - b.y()));
    out[at + 2] = a.z() + u * (b.z() - a.z() + v * (c.z() - b.z()));
  }

  /** The corners of the image of a box, whose axes start at {@code axis}, in order around it. */
  List<Vector3dc> image(double[] lower, double[] width, int axis) {
    List<Vector3dc> image = new ArrayList<>();
    double[] point = new double[3];
    for (int k = 0; k < 1 << dimension(); k++) {
      map(
          corners,
          dimension() < 1 ? 0 : lower[axis] + (k + 1) / 2 % 2 * width[axis],
          dimension() < 2 ? 0 : lower[axis + 1] + (k >> 1) * width[axis + 1],
          point,
          0);
      image.add(new Vector3d(point));
    }
    return image;
  }

  /** The numbers of a node: its position, the three hats, and its weight. */
  static final int NODE = 7;

  /** A tensor Gauss rule on a box, with the last axis running fastest. All weights add up to 1. */
  double[] nodes(double[] lower, double[] width, int[] orders, int axis) {
    GaussRule along = GaussRule.legendre(dimension() < 1 ? 1 : orders[axis]);
    GaussRule across = GaussRule.legendre(dimension() < 2 ? 1 : orders[axis + 1]);
    int count = across.nodes().length;
    double[] nodes = new double[NODE * along.nodes().length * count];
    for (int p = 0; dimension() >= 0 && p < nodes.length / NODE; p++) {
      double u = dimension() < 1 ? 0 : lower[axis] + width[axis] * along.nodes()[p / count];
      double v =
          dimension() < 2 ? 0 : lower[axis + 1] + width[axis + 1] * across.nodes()[p % count];
      map(corners, u, v, nodes, NODE * p);
      map(hats, u, v, nodes, NODE * p + 3);
      nodes[NODE * p + 6] =
          along.weights()[p / count]
              * across.weights()[p % count]
              * (dimension() < 1 ? 1 : width[axis])
              * (dimension() < 2 ? 1 : 2 * u * width[axis + 1]);
    }
    return nodes;
  }
}

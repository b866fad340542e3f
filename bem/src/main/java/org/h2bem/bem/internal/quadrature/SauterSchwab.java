package org.h2bem.bem.internal.quadrature;

/**
 * The transformations of Sauter and Schwab. They cut a pair of triangles into regions, each the
 * image of the cube (ξ, η₁, η₂, η₃), whose Jacobian cancels a weak singularity. A point (u, v) with
 * 0 ≤ v ≤ u ≤ 1 stands for A + u(B − A) + v(C − B).
 */
final class SauterSchwab {
  private static final int[] REGIONS = {1, 2, 5, 6};

  private SauterSchwab() {}

  /** The number of regions for triangles with this many common corners. */
  static int regions(int common) {
    return REGIONS[common];
  }

  /** Writes (u, v) of x and (u, v) of y to {@code out}, and returns the Jacobian. */
  static double map(int common, int region, double xi, double a, double b, double c, double[] out) {
    if (common == 0) {
      set(out, false, 1, xi, xi * a, b, b * c);
      return xi * b;
    }
    double cube = xi * xi * xi;
    boolean swapped = region % 2 == 1;
    if (common == 1) {
      set(out, swapped, xi, 1, a, b, b * c);
      return cube * b;
    }
    double ab = a * b;
    double abc = ab * c;
    if (common == 3) {
      switch (region / 2) {
        case 0 -> set(out, swapped, xi, 1, 1 - a + ab, 1 - abc, 1 - a);
        case 1 -> set(out, swapped, xi, 1, a - ab + abc, 1 - ab, a - ab);
        default -> set(out, swapped, xi, 1 - abc, a - abc, 1, a - ab);
      }
      return cube * a * ab;
    }
    switch (region) {
      case 0 -> set(out, false, xi, 1, a * c, 1 - ab, a - ab);
      case 1 -> set(out, false, xi, 1, a, 1 - abc, ab - abc);
      case 2 -> set(out, false, xi, 1 - ab, a - ab, 1, abc);
      case 3 -> set(out, false, xi, 1 - abc, ab - abc, 1, a);
      default -> set(out, false, xi, 1 - abc, a - abc, 1, ab);
    }
    return cube * a * (region == 0 ? a : ab);
  }

  private static void set(
      double[] out, boolean swapped, double scale, double u1, double v1, double u2, double v2) {
    int first = swapped ? 2 : 0;
    out[first] = scale * u1;
    out[first + 1] = scale * v1;
    out[2 - first] = scale * u2;
    out[3 - first] = scale * v2;
  }
}

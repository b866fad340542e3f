package org.h2bem.bem.internal.problem;

import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.quadrature.GaussRule;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * F with u = S a + D b ≈ F(x̂) exp(ikR)/R at a large distance R, for the kernel c · exp(ikr)/(4πr).
 */
public final class FarField {
  private static final TriangleRule RULE = TriangleRule.ofDegree(5);

  /**
   * Below this share of |F|, its imaginary part has lost too many digits for the optical theorem.
   */
  private static final double CANCELLED = 0.3;

  private final Mesh mesh;
  private final double k;
  private final Complex c;
  private final Density a;
  private final Density b;

  /** By axis: the nodes of all triangles, and their normals. */
  private final double[][] nodes = new double[3][];

  private final double[][] normals = new double[3][];
  private final double[] areas;

  public FarField(Mesh mesh, double k, Complex c, Density a, Density b) {
    this.mesh = mesh;
    this.k = k;
    this.c = c;
    this.a = a;
    this.b = b;
    int n = mesh.triangleCount();
    areas = IntStream.range(0, n).mapToDouble(mesh::area).toArray();
    for (int axis = 0; axis < 3; axis++) {
      nodes[axis] = new double[Matrix.paddedLength(n * RULE.size())];
      normals[axis] = new double[n];
    }
    for (int p = 0; p < n * RULE.size(); p++) {
      Vector3d y = RULE.point(mesh, p / RULE.size(), p % RULE.size());
      Vector3d normal = mesh.normal(p / RULE.size());
      for (int axis = 0; axis < 3; axis++) {
        nodes[axis][p] = y.get(axis);
        normals[axis][p / RULE.size()] = normal.get(axis);
      }
    }
  }

  /** c/(4π) ∫ (a − ik (x̂·n) b) exp(−ik x̂·y) dy for a unit vector x̂. */
  public Complex at(Vector3dc unit) {
    int count = areas.length * RULE.size();
    double[] cos = new double[nodes[0].length];
    double[] sin = new double[cos.length];
    for (int axis = 0; axis < 3; axis++) {
      Scratch.LANES.add(sin, k * unit.get(axis), nodes[axis], sin, count);
    }
    Scratch.LANES.sineAndCosine(sin, sin, cos, count);
    double re = 0;
    double im = 0;
    for (int t = 0; t < areas.length; t++) {
      double slope =
          k * (unit.x() * normals[0][t] + unit.y() * normals[1][t] + unit.z() * normals[2][t]);
      for (int shape = 0, shapes = Math.max(a.shapes(), b.shapes()); shape < shapes; shape++) {
        double even = 0;
        double odd = 0;
        for (int node = 0; node < RULE.size(); node++) {
          double weight = areas[t] * RULE.weights()[node] * RULE.shape(shapes, shape, node);
          even += weight * cos[t * RULE.size() + node];
          odd += weight * sin[t * RULE.size() + node];
        }
        int ofA = a.shapes() * t + shape % a.shapes();
        int ofB = b.shapes() * t + shape % b.shapes();
        double sourceRe = a.values().real()[ofA] + slope * b.values().imag()[ofB];
        double sourceIm = a.values().imag()[ofA] - slope * b.values().real()[ofB];
        re += sourceRe * even + sourceIm * odd;
        im += sourceIm * even - sourceRe * odd;
      }
    }
    return new Complex(re, im).times(c).times(Laplace.INV_FOUR_PI);
  }

  /**
   * ∫ |F|² over all directions, for a body that absorbs nothing of a wave along d. That is 4π/k ·
   * Im F(d).
   */
  public double crossSection(Vector3dc d) {
    Complex forward = at(d);
    return forward.im() > CANCELLED * forward.abs()
        ? 4 * Math.PI / k * forward.im()
        : scatteredPower();
  }

  /**
   * ∫ |F|², by Gauss points in cos θ and equal steps in φ. F has harmonics up to about the degree k
   * · radius.
   */
  public double scatteredPower() {
    Vector3d min = mesh.vertex(0);
    Vector3d max = mesh.vertex(0);
    for (int v = 0; v < mesh.vertexCount(); v++) {
      min.min(mesh.vertex(v));
      max.max(mesh.vertex(v));
    }
    double waves = k * min.distance(max) / 2;
    int degree = (int) (waves + 2 * Math.cbrt(waves)) + 3;
    int bands = degree <= GaussRule.MAX_POINTS ? 1 : 2 * degree / GaussRule.MAX_POINTS + 1;
    GaussRule rule = GaussRule.legendre(Math.min(degree, GaussRule.MAX_POINTS));
    int points = rule.nodes().length;
    double sum = 0;
    for (int p = 0; p < bands * points; p++) {
      int band = p / points;
      double top = Math.cos(Math.PI * band / bands);
      double height = top - Math.cos(Math.PI * (band + 1) / bands);
      double z = top - height * rule.nodes()[p % points];
      double ring = Math.sqrt(1 - z * z);
      for (int step = 0; step < 2 * degree; step++) {
        double phi = Math.PI * step / degree;
        sum +=
            height
                * rule.weights()[p % points]
                * Math.PI
                / degree
                * Math.pow(
                    at(new Vector3d(ring * Math.cos(phi), ring * Math.sin(phi), z)).abs(), 2);
      }
    }
    return sum;
  }
}

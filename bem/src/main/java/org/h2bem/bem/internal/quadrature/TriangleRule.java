package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.PairBatch;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * A rule at the points A + u(B − A) + v(C − A), whose weights add up to 1. The rules form a ladder
 * of rising degree: those with the fewest known points, and above them collapsed Gauss rules.
 *
 * @param degree the polynomials up to this degree are integrated exactly
 * @param rung its place on the ladder
 */
public record TriangleRule(int degree, int rung, PairBatch.Nodes nodes, double[] weights) {
  public static final int MAX_DEGREE = 2 * GaussRule.MAX_POINTS - 1;

  private static final List<TriangleRule> LADDER = ladder();

  private static final int[] RUNG_OF_DEGREE =
      IntStream.rangeClosed(0, MAX_DEGREE)
          .map(p -> (int) LADDER.stream().filter(rule -> rule.degree < p).count())
          .toArray();

  public static final int RUNGS = LADDER.size();

  /** The smallest rule of at least this degree, or the highest. */
  public static TriangleRule ofDegree(int degree) {
    return LADDER.get(rungOf(degree));
  }

  static int rungOf(int degree) {
    return RUNG_OF_DEGREE[Math.min(degree, MAX_DEGREE)];
  }

  static TriangleRule onRung(int rung) {
    return LADDER.get(rung);
  }

  public int size() {
    return weights.length;
  }

  /** At a node, the constant 1 for one shape, and for three shapes the hat of a corner. */
  public double shape(int shapes, int shape, int node) {
    double u = nodes.u()[node];
    double v = nodes.v()[node];
    return shapes == 1 ? 1 : shape == 0 ? 1 - u - v : shape == 1 ? u : v;
  }

  private static List<TriangleRule> ladder() {
    List<TriangleRule> ladder = new ArrayList<>();
    for (int degree = 1; degree <= MAX_DEGREE; degree++) {
      double[] orbits = Orbits.BY_DEGREE.get(degree);
      if (orbits != null) {
        ladder.add(ofOrbits(degree, ladder.size(), orbits));
      } else if (degree % 2 == 1) {
        ladder.add(collapsed((degree + 1) / 2, ladder.size()));
      }
    }
    return List.copyOf(ladder);
  }

  private static TriangleRule empty(int degree, int rung, int size) {
    return new TriangleRule(
        degree, rung, new PairBatch.Nodes(new double[size], new double[size]), new double[size]);
  }

  private void set(int node, double u, double v, double weight) {
    nodes.u()[node] = u;
    nodes.v()[node] = v;
    weights[node] = weight;
  }

  /** Each orbit gives three nodes. The centre takes the weight that they leave, if any. */
  private static TriangleRule ofOrbits(int degree, int rung, double[] orbits) {
    double rest =
        1 - 3 * IntStream.range(0, orbits.length / 3).mapToDouble(k -> orbits[3 * k + 2]).sum();
    TriangleRule rule = empty(degree, rung, orbits.length + (rest > 1e-9 ? 1 : 0));
    rule.set(rule.size() - 1, 1.0 / 3, 1.0 / 3, rest);
    for (int k = 0; k < orbits.length; k += 3) {
      double[] place = {orbits[k], orbits[k + 1], 1 - orbits[k] - orbits[k + 1]};
      for (int turn = 0; turn < 3; turn++) {
        rule.set(k + turn, place[turn], place[(turn + 1) % 3], orbits[k + 2]);
      }
    }
    return rule;
  }

  /** A tensor Gauss rule on the square, with one side collapsed to the corner A. */
  private static TriangleRule collapsed(int q, int rung) {
    GaussRule radial = GaussRule.jacobi(q, 1);
    GaussRule across = GaussRule.legendre(q);
    TriangleRule rule = empty(2 * q - 1, rung, q * q);
    for (int p = 0; p < q * q; p++) {
      double v = radial.nodes()[p / q] * across.nodes()[p % q];
      rule.set(
          p, radial.nodes()[p / q] - v, v, 2 * radial.weights()[p / q] * across.weights()[p % q]);
    }
    return rule;
  }

  /** One of the rule's points on a triangle of a mesh. */
  public Vector3d point(Mesh mesh, int triangle, int node) {
    Vector3d point = new Vector3d();
    for (int k = 0; k < 3; k++) {
      point.fma(shape(3, k, node), mesh.vertex(mesh.corner(triangle, k)));
    }
    return point;
  }

  /** Writes the three coordinates of each point on a panel, so many entries apart. */
  void place(Panels panels, int i, double[] out, int stride) {
    double[] frames = panels.frames();
    for (int axis = 0, at = PairBatch.FRAME * i; axis < 3; axis++, at++) {
      for (int p = 0; p < weights.length; p++) {
        out[axis + p * stride] =
            frames[at] + nodes.u()[p] * frames[at + 3] + nodes.v()[p] * frames[at + 6];
      }
    }
  }

  /** Fills the nodes with this rule on an element. */
  public Nodes on(Chart chart, Nodes out) {
    out.resize(size());
    System.arraycopy(nodes.u(), 0, out.u(), 0, size());
    System.arraycopy(nodes.v(), 0, out.v(), 0, size());
    System.arraycopy(weights, 0, out.weights(), 0, size());
    return out.map(chart);
  }
}

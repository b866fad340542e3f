package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Element;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The integrals of an element's shapes for fixed points at any distance, even on it. One instance
 * serves one thread.
 */
public final class ElementPoints {
  /** Points that need a higher degree get polar coordinates around their foot. */
  private static final int MAX_DEGREE = 35;

  /** The share of the accuracy, since these errors are smooth and add up. */
  private static final double MARGIN = 0.5;

  /**
   * A shorter step in the reference triangle would lose its digits in the difference of two points.
   */
  private static final double LINEAR = 1e-7;

  private static final int TRIES = 4;
  private static final Vector3dc ORIGIN = new Vector3d();
  private static final List<Vector2d> CORNERS = Surfaces.lattice(1);

  private final Setting setting;
  private final Panels panels;
  private final Orders orders;
  private final Nodes nodes = new Nodes();
  private final GridBatch grid = new GridBatch();
  private final ListBatch list = new ListBatch();
  private final GradedRule across = new GradedRule();
  private final GradedRule along = new GradedRule();
  private final Scratch scratch = new Scratch();

  public ElementPoints(Setting setting) {
    this.setting = setting;
    panels = setting.panels();
    orders = new Orders(setting);
  }

  /**
   * The degree for points that are this far from a triangle's centre, with shapes of some degree.
   */
  public int degree(int i, double distance, int shapes, Integrand integrand) {
    double half = panels.half(i) + panels.sag(i);
    double gap = distance - half;
    return gap <= 0
        ? Degrees.NONE
        : shapes
            + Degrees.needed(
                Math.max(panels.element(i).bend(), Degrees.decay(half, gap, half)),
                setting.profile().rateAt(distance) * half,
                setting.isSteep(integrand) || integrand.kernel().dimension() > 1,
                MARGIN * setting.accuracy());
  }

  /**
   * By channel, a row for each point and a column for each shape.
   *
   * @param overY whether the element holds y
   */
  Matrix[] apart(
      int i, TriangleRule rule, Shapes shapes, Points points, boolean overY, Integrand integrand) {
    rule.on(setting.chart(i).from(ORIGIN), nodes);
    double[] normals = nodes.points().byPoint(true);
    return sums(
        grid.pair(
                nodes.points().byPoint(false),
                rule.size(),
                overY ? normals : null,
                points,
                panels.origin())
            .facing(normals),
        table(shapes),
        points,
        integrand);
  }

  /** The same for nodes y without normals, and a row of weights for each. */
  public Matrix[] sums(double[] ys, Matrix weights, Points points, Integrand integrand) {
    return sums(
        grid.pair(ys, weights.rows(), new double[3], points, panels.origin()),
        weights,
        points,
        integrand);
  }

  private Matrix[] sums(GridBatch pairs, Matrix weights, Points points, Integrand integrand) {
    double[][] values = integrand.evaluate(pairs);
    Matrix[] integrals = new Matrix[values.length];
    Arrays.setAll(
        integrals,
        c ->
            setting
                .dense()
                .times(Matrix.wrapPadded(values[c], points.size(), weights.rows()), weights));
    return integrals;
  }

  private Matrix table(Shapes shapes) {
    Matrix table = nodes.table(shapes.degree());
    return shapes.nodal() ? setting.dense().times(table, shapes.coefficients()) : table;
  }

  /**
   * As {@link #apart}, for the integrand of y and any points. Those that need about one degree go
   * together.
   */
  public Matrix[] anywhere(int i, Shapes shapes, Points points) {
    Integrand integrand = setting.integrand();
    Matrix[] integrals = new Matrix[integrand.channels().count()];
    Arrays.setAll(integrals, c -> Matrix.zeros(points.size(), shapes.count()));
    Vector3d centre = panels.centre(i);
    double[] squares = scratch.array(1, points.size());
    Scratch.LANES.squaredDistances(
        points.positions(),
        new double[] {centre.x, centre.y, centre.z},
        0,
        squares,
        0,
        points.size());
    BitSet left = new BitSet();
    left.set(0, points.size());
    for (double limit = 16 * panels.half(i);
        !left.isEmpty();
        limit = panels.half(i) + (limit - panels.half(i)) / 3) {
      // Nothing checks these rules, so a kernel outside the model gets more than it asks.
      int degree = degree(i, limit, shapes.degree(), integrand) + (orders.isModelled() ? 1 : 4);
      if (degree > MAX_DEGREE || limit < 1.2 * panels.half(i)) {
        break;
      }
      double square = limit * limit;
      int[] some = left.stream().filter(p -> squares[p] >= square).toArray();
      Matrix[] values =
          some.length == 0
              ? integrals
              : apart(
                  i, TriangleRule.ofDegree(degree), shapes, points.select(some), true, integrand);
      for (int k = 0; k < some.length; k++) {
        copyRow(values, k, integrals, some[k]);
        left.clear(some[k]);
      }
    }
    left.stream()
        .forEach(p -> copyRow(near(i, shapes, new Vector3d(points.get(p))), 0, integrals, p));
    return integrals;
  }

  private static void copyRow(Matrix[] from, int row, Matrix[] to, int place) {
    for (int c = 0; c < from.length; c++) {
      for (int shape = 0; shape < from[c].columns(); shape++) {
        to[c].set(place, shape, from[c].get(row, shape));
      }
    }
  }

  /** A kernel outside the model gets higher rules until two agree, and NaN if none do. */
  private Matrix[] near(int i, Shapes shapes, Vector3dc point) {
    Dense dense = setting.dense();
    Matrix[] value = polar(i, shapes, point, 0);
    double floor =
        0.01 * panels.area(i) * setting.envelope(2 * panels.half(i), Double.POSITIVE_INFINITY);
    for (int effort = 1; !orders.isModelled(); effort++) {
      Matrix before = Matrix.stack(List.of(value));
      value = polar(i, shapes, point, effort);
      Matrix now = Matrix.stack(List.of(value));
      if (dense.frobenius(dense.minus(now, before))
          <= 3 * setting.accuracy() * (dense.frobenius(now) + floor)) {
        break;
      }
      if (effort == TRIES) {
        value[0].scale(Double.NaN);
        break;
      }
    }
    return value;
  }

  /**
   * Three sectors around the point's foot, each by rules that are graded towards the singularities
   * of r.
   */
  private Matrix[] polar(int i, Shapes shapes, Vector3dc point, int effort) {
    Element element = panels.element(i);
    Chart chart = element.chart(0);
    Vector3d p = point.sub(chart.origin(), new Vector3d());
    Vector2d foot = chart.foot(p);
    Vector3d[] frame = chart.frame(foot.x, foot.y);
    Vector3d offset = frame[0].sub(p, new Vector3d());
    if (offset.length() <= 8 * panels.slack() + 4 * element.misfit()) {
      offset.zero();
    }
    double relative = MARGIN * setting.accuracy() / Math.pow(30, effort);
    double size = 2 * panels.half(i);
    int degree =
        Math.min(
            MAX_DEGREE,
            orders.smoothDegree(
                element.bend(),
                orders.rate(offset.length(), offset.length() + size) * size / 2,
                shapes.degree() + 1 + 4 * effort,
                relative));
    // A graded rule assumes the tangent plane, and a pole that is no stronger than a logarithm's.
    relative /= 30;
    DoubleStream.Builder rule = DoubleStream.builder();
    for (int edge = 0; edge < 3; edge++) {
      Vector2d from = CORNERS.get(edge).sub(foot, new Vector2d());
      Vector2d side = CORNERS.get((edge + 1) % 3).sub(CORNERS.get(edge), new Vector2d());
      double twiceShare = 2 * (from.x * side.y - from.y * side.x);
      if (twiceShare > 1e-14) {
        across.clear();
        across.avoidZeroOf(tangent(frame, from).add(offset), tangent(frame, side));
        across.build(
            relative,
            Math.max(
                1e-14,
                (tangent(frame, from).cross(tangent(frame, side)).length() / size + offset.length())
                    / size),
            degree);
        for (int k = 0; k < across.size(); k++) {
          Vector2d ray = new Vector2d(from).fma(across.node(k), side);
          addRay(
              rule,
              ray,
              twiceShare * across.weight(k),
              radial(tangent(frame, ray), offset, relative, degree));
        }
      }
    }
    return sum(rule.build().toArray(), chart, foot, offset, shapes);
  }

  private static Vector3d tangent(Vector3d[] frame, Vector2d step) {
    return new Vector3d(frame[1]).mul(step.x).fma(step.y, frame[2]);
  }

  private GaussRule radial(Vector3dc direction, Vector3dc offset, double relative, int degree) {
    if (offset.lengthSquared() == 0) {
      GaussRule rule = ConeIntegral.radial(degree / 2 + 2, setting.profile().strength());
      return setting.integrand().isTraction()
          ? principal(rule, direction.length() / panels.diameter())
          : rule;
    }
    along.clear();
    along.avoidZeroOf(offset, direction);
    along.build(relative, offset.length() / direction.length(), degree);
    return new GaussRule(
        IntStream.range(0, along.size()).mapToDouble(along::node).toArray(),
        IntStream.range(0, along.size()).mapToDouble(along::weight).toArray());
  }

  /**
   * For f(t)/t without a ball around the foot, on a ray of some length: ∫ (f − f(0))/t + f(0)
   * ln(length).
   */
  private static GaussRule principal(GaussRule rule, double length) {
    int n = rule.nodes().length;
    GaussRule more =
        new GaussRule(Arrays.copyOf(rule.nodes(), n + 1), Arrays.copyOf(rule.weights(), n + 1));
    more.nodes()[n] = LINEAR / 1000;
    more.weights()[n] =
        more.nodes()[n]
            * (Math.log(length)
                - IntStream.range(0, n)
                    .mapToDouble(k -> rule.weights()[k] / rule.nodes()[k])
                    .sum());
    return more;
  }

  private static void addRay(
      DoubleStream.Builder rule, Vector2d ray, double weight, GaussRule radial) {
    for (int k = 0; k < radial.nodes().length; k++) {
      double t = radial.nodes()[k];
      rule.add(t * ray.x).add(t * ray.y).add(weight * t * radial.weights()[k]);
    }
  }

  /** For a rule with the steps in u and v from the foot, and the weight, of each node. */
  private Matrix[] sum(double[] rule, Chart chart, Vector2d foot, Vector3dc offset, Shapes shapes) {
    int count = rule.length / 3;
    nodes.resize(count);
    double[] u = nodes.u();
    double[] v = nodes.v();
    double[] weights = nodes.weights();
    for (int k = 0; k < count; k++) {
      u[k] = foot.x + rule[3 * k];
      v[k] = foot.y + rule[3 * k + 1];
      weights[k] = rule[3 * k + 2];
    }
    nodes.map(chart);
    Vector3d[] frame = chart.frame(foot.x, foot.y);
    Vector3d p = frame[0].sub(offset, new Vector3d());
    list.start(count, panels.absolute(p.add(chart.origin(), new Vector3d())));
    for (int axis = 0; axis < 3; axis++) {
      double[] steps = list.steps().positions()[axis];
      Scratch.LANES.affine(nodes.points().positions()[axis], 1, -p.get(axis), steps, count);
      System.arraycopy(nodes.points().normals()[axis], 0, list.steps().normals()[axis], 0, count);
      for (int k = 0; k < count; k++) {
        if (Math.abs(rule[3 * k]) + Math.abs(rule[3 * k + 1]) < LINEAR) {
          steps[k] =
              offset.get(axis)
                  + rule[3 * k] * frame[1].get(axis)
                  + rule[3 * k + 1] * frame[2].get(axis);
        }
      }
    }
    Matrix table = nodes.table(shapes.degree());
    return Arrays.stream(setting.integrand().evaluate(list))
        .map(
            values ->
                setting.dense().times(Matrix.wrap(values, count, 1, count).transpose(), table))
        .map(row -> shapes.nodal() ? setting.dense().times(row, shapes.coefficients()) : row)
        .toArray(Matrix[]::new);
  }
}

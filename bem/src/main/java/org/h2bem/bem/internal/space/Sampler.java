package org.h2bem.bem.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.formula.PointFunction;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Projection;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;
import org.joml.Vector3d;

/** A function's values at points, and its integrals with the functions of a space. */
public record Sampler(PointFunction function, boolean derivative) {
  private static final int BATCH = 3000;

  /** For flat constants and hats. */
  private static final TriangleRule RULE = TriangleRule.ofDegree(7);

  /**
   * Of data, the first rule for other spaces resolves this many degrees more than the space has.
   */
  private static final int FURTHER = 4;

  /**
   * Each further rule has so many times the nodes on an axis. A function with a jump takes them
   * all.
   */
  private static final double GROWTH = 1.5;

  private static final int ROUNDS = 5;
  private static final double AGREEMENT = 1e-10;

  public Sampler {
    if (derivative && function.usesNormal()) {
      throw new IllegalArgumentException("a formula with the normal has no normal derivative");
    }
  }

  /** The components of each point, which is given relative to an origin. */
  public ComplexVector at(Points points, double[] origin) {
    int d = function.dimension();
    int width = function.isComplex() ? 2 : 1;
    double[][] all = new double[2][d * points.size()];
    ListBatch batch = new ListBatch();
    for (int first = 0; first < points.size(); first += BATCH) {
      int count = Math.min(BATCH, points.size() - first);
      batch.start(count, new double[3]);
      for (int axis = 0; axis < 3; axis++) {
        double[] positions = batch.steps().positions()[axis];
        System.arraycopy(points.positions()[axis], first, positions, 0, count);
        Scratch.LANES.affine(positions, 1, origin[axis], positions, count);
        System.arraycopy(points.normals()[axis], first, batch.steps().normals()[axis], 0, count);
      }
      double[][] values = function.evaluate(batch, derivative);
      for (int c = 0; c < values.length; c++) {
        for (int p = 0; p < count; p++) {
          if (!Double.isFinite(values[c][p])) {
            throw new IllegalArgumentException(
                "the formula is "
                    + values[c][p]
                    + " at x = "
                    + Arrays.toString(batch.steps().get(p)));
          }
          all[c % width][d * (first + p) + c / width] = values[c][p];
        }
      }
    }
    return new ComplexVector(all[0], all[1]);
  }

  /**
   * On each triangle of a space, the integrals with its shapes; zero on the others.
   *
   * @param rough whether the function jumps, kinks or has a narrow peak
   * @param doubt the share of ∫ |f| by which they may be off
   */
  public record Moments(Density integrals, boolean rough, double doubt) {}

  public Moments moments(Panels panels, Space space) {
    return moments(panels, space.shapes(), used(panels, space));
  }

  Moments moments(Panels panels, Shapes shapes, int[] used) {
    int width = function.dimension() * shapes.count();
    ComplexVector sums = ComplexVector.of(new double[width * panels.size()]);
    int[] open = used;
    Cells cells = new Cells(panels, open, function.terrain());
    if (shapes.isLowest() && !panels.isCurved()) {
      integrate(panels, open, i -> flatRule(panels, i, shapes), sums);
      open = Arrays.stream(open).filter(cells::isDivided).toArray();
    }
    // No estimate over degrees would see the rule's error, so rules rise until they agree.
    double[] doubts = new double[panels.size()];
    for (int round = 0; round < ROUNDS && open.length > 0; round++) {
      ComplexVector before = Entries.map(sums, double[]::clone);
      double growth = Math.pow(GROWTH, round);
      integrate(panels, open, i -> risingRule(panels, i, shapes, growth, cells), sums);
      double[] changes = Entries.moduli(Entries.minus(sums, before));
      double allowed = AGREEMENT * Arrays.stream(Entries.moduli(sums)).max().orElse(0);
      boolean first = round == 0;
      for (int i : open) {
        int at = width * panels.meshIndex(i);
        doubts[i] = Arrays.stream(changes, at, at + width).max().orElseThrow();
      }
      open =
          Arrays.stream(open).filter(i -> first || doubts[i] > allowed + cells.doubt(i)).toArray();
    }
    // A pole that cancels, as in sin(x)/x, has no bound, and leaves only the rules to judge by.
    double doubt =
        IntStream.range(0, doubts.length)
            .mapToDouble(i -> doubts[i] + (Double.isFinite(cells.doubt(i)) ? cells.doubt(i) : 0))
            .sum();
    double[] moduli = Entries.moduli(sums);
    double size =
        IntStream.range(0, panels.size())
            .mapToDouble(t -> Arrays.stream(moduli, width * t, width * (t + 1)).max().orElseThrow())
            .sum();
    return new Moments(
        new Density(panels, shapes, sums),
        cells.isRough() || open.length > 0,
        doubt == 0 ? 0 : doubt / size);
  }

  /** Whether the function jumps, kinks or has a narrow peak on a space's triangles. */
  public boolean isRough(Panels panels, Space space) {
    return new Cells(panels, used(panels, space), function.terrain()).isRough();
  }

  /** Sets the moments of some panels. */
  private void integrate(Panels panels, int[] some, IntFunction<Rule> rule, ComplexVector sums) {
    int d = function.dimension();
    forBatches(
        panels,
        some,
        rule,
        (t, table, values, first) -> {
          int count = table.columns();
          for (int part = 0; part < (function.isComplex() ? 2 : 1); part++) {
            Matrix byNode =
                Matrix.of(
                    d,
                    table.rows(),
                    Arrays.copyOfRange(
                        part == 0 ? values.real() : values.imag(),
                        d * first,
                        d * (first + table.rows())));
            System.arraycopy(
                Shapes.dense()
                    .times(table.transpose(), byNode.transpose().copy())
                    .transpose()
                    .toArray(),
                0,
                part == 0 ? sums.real() : sums.imag(),
                d * count * t,
                d * count);
          }
        });
  }

  /** On each triangle of a continuous space, the values at its nodes. */
  public Density nodal(Panels panels, Space space) {
    List<Vector2d> places = space.shapes().nodes();
    int width = function.dimension() * places.size();
    ComplexVector all = ComplexVector.of(new double[width * panels.size()]);
    Matrix rows = Matrix.zeros(places.size(), 0);
    forBatches(
        panels,
        used(panels, space),
        i ->
            new Rule(
                space.degree() == 1 && !panels.isCurved()
                    ? flat(panels, i, k -> panels.corner(i, k), 3)
                    : Integrals.nodes(panels, i, places, new double[places.size()]).points(),
                rows),
        (t, table, values, first) -> {
          System.arraycopy(
              values.real(), function.dimension() * first, all.real(), width * t, width);
          System.arraycopy(
              values.imag(), function.dimension() * first, all.imag(), width * t, width);
        });
    return new Density(panels, space.shapes(), all);
  }

  /** Nodes, with a row of weights for each. */
  private record Rule(Points points, Matrix table) {}

  private interface Sink {
    /** The values of a triangle's nodes start with those of point {@code first}. */
    void accept(int triangle, Matrix table, ComplexVector values, int first);
  }

  private static Points flat(Panels panels, int i, IntFunction<Vector3d> node, int count) {
    Points points = new Points().resize(count);
    for (int p = 0; p < count; p++) {
      Vector3d position = node.apply(p);
      points.positions()[0][p] = position.x;
      points.positions()[1][p] = position.y;
      points.positions()[2][p] = position.z;
    }
    points.face(panels.normal(i));
    return points;
  }

  private static Rule flatRule(Panels panels, int i, Shapes shapes) {
    Triangle triangle = panels.triangle(i);
    Matrix table = Matrix.zeros(RULE.size(), shapes.count());
    for (int p = 0; p < RULE.size(); p++) {
      for (int a = 0; a < shapes.count(); a++) {
        table.set(p, a, panels.area(i) * RULE.weights()[p] * RULE.shape(shapes.count(), a, p));
      }
    }
    return new Rule(
        flat(
            panels,
            i,
            p ->
                triangle.point(
                    new double[] {RULE.shape(3, 0, p), RULE.shape(3, 1, p), RULE.shape(3, 2, p)}),
            RULE.size()),
        table);
  }

  private static Rule risingRule(Panels panels, int i, Shapes shapes, double growth, Cells cells) {
    int order = Integrals.order(panels, i, 2 * shapes.degree() + FURTHER);
    Projection rule = Projection.of(0, (int) (growth * order));
    Nodes nodes =
        cells.isDivided(i)
            ? cells.rule(i, order, growth)
            : Integrals.nodes(panels, i, rule.nodes(), rule.weights());
    Matrix table = nodes.table(shapes.degree());
    return new Rule(
        nodes.points(),
        shapes.nodal() ? Shapes.dense().times(table, shapes.coefficients()) : table);
  }

  private static int[] used(Panels panels, Space space) {
    return IntStream.range(0, panels.size())
        .filter(
            i ->
                IntStream.range(0, space.shapes().count())
                    .anyMatch(k -> space.function(panels.meshIndex(i), k) >= 0))
        .toArray();
  }

  private void forBatches(Panels panels, int[] used, IntFunction<Rule> rule, Sink sink) {
    Points points = new Points();
    for (int from = 0; from < used.length; ) {
      List<Matrix> tables = new ArrayList<>();
      points.resize(0);
      while (points.size() < BATCH / 2 && from + tables.size() < used.length) {
        Rule next = rule.apply(used[from + tables.size()]);
        points.append(next.points);
        tables.add(next.table);
      }
      ComplexVector values = at(points, panels.origin());
      int first = 0;
      for (Matrix table : tables) {
        sink.accept(panels.meshIndex(used[from++]), table, values, first);
        first += table.rows();
      }
    }
  }

  /** For each function of a space, the sum of its pieces' numbers, or their mean. */
  public static ComplexVector gathered(Space space, Density pieces, boolean mean) {
    int d = pieces.dimension();
    int count = pieces.shapes().count();
    return Entries.map(
        pieces.values(),
        part -> {
          double[] sums = new double[d * space.size()];
          int[] terms = new int[sums.length];
          for (int k = 0; k < part.length; k++) {
            int function = space.function(k / d / count, k / d % count);
            if (function >= 0) {
              sums[d * function + k % d] += part[k];
              terms[d * function + k % d]++;
            }
          }
          Arrays.setAll(sums, k -> mean ? sums[k] / terms[k] : sums[k]);
          return sums;
        });
  }

  /**
   * The coefficients of the function in a space that stands for this one: its projection, or its
   * interpolant.
   */
  public ComplexVector values(Panels panels, Space space) {
    if (space.shapes().nodal()) {
      return gathered(space, nodal(panels, space), true);
    }
    return projected(space, moments(panels, space).integrals());
  }

  /** The coefficients of the function in a discontinuous space that has these integrals. */
  public static ComplexVector projected(Space space, Density integrals) {
    Gram gram = new Gram(integrals.panels(), space.shapes(), integrals.dimension());
    return gathered(
        space,
        new Density(integrals.panels(), space.shapes(), gram.solve(integrals.values())),
        false);
  }

  public ComplexVector integrals(Panels panels, Space space) {
    return space.isTangential()
        ? new Currents(panels, space).integrals(this)
        : gathered(space, moments(panels, space).integrals(), false);
  }
}

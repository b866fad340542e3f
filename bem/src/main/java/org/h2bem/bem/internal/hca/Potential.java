package org.h2bem.bem.internal.hca;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.quadrature.PointIntegrator;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * u(x) = ∫ g(x, y) ρ(y) dy at many points. Far blocks go through a {@link Skeleton}, are checked at
 * some of their points, and are added up at once, so that no matrix is stored.
 */
public final class Potential {
  private static final int LEAF_POINTS = 128;

  /** With fewer points or triangles than this, a block is cheaper to integrate directly. */
  private static final int FEW_POINTS = 96;

  private static final int FEW_TRIANGLES = 24;
  private static final int SAMPLES = 6;
  private static final int EFFORTS = 2;

  private final Setting setting;
  private final Panels panels;
  private final Unknowns space;
  private final Shapes shapes;
  private final Channels channels;
  private final int group;

  /** The density's numbers for one triangle. */
  private final int width;

  private final double tolerance;
  private final Matrix density;
  private final ClusterTree targets;
  private final double[] coordinates;
  private final Memo<TightBox> boxes;
  private final Slots<Leaf> leaves;
  private final Map<Thread, Tools> tools = new ConcurrentHashMap<>();

  /** A leaf's points, and their sums so far by component. */
  private record Leaf(Points points, double[][] sums) {}

  private record Tools(PointIntegrator integrator, GridBatch batch) {}

  /** The density has a group of numbers for each triangle and shape, in the mesh's order. */
  public Potential(
      Setting setting, Shapes shapes, double[] values, double[][] points, double tolerance) {
    this.setting = setting;
    this.tolerance = tolerance;
    panels = setting.panels();
    if (setting.profile().normals().atX()) {
      throw new AssemblyException(
          "the kernel depends on the normal at x, which the points of a potential do not have");
    }
    this.shapes = shapes;
    space = Unknowns.broken(panels, shapes);
    channels = setting.integrand().channels();
    group = channels.group();
    width = group * space.slots();
    density = Matrix.zeros(values.length, 1);
    IntStream.range(0, values.length)
        .forEach(
            i -> density.set(i, 0, values[width * panels.tree().index(i / width) + i % width]));
    coordinates =
        IntStream.range(0, 3 * points.length)
            .mapToDouble(k -> points[k / 3][k % 3] - panels.origin()[k % 3])
            .toArray();
    targets = Bisection.of(3, coordinates, coordinates, LEAF_POINTS);
    boxes = new Memo<>(panels.tree().clusters().size());
    leaves = new Slots<>(targets.clusters().size());
    for (Cluster t : targets.pieces(0)) {
      leaves.set(
          t.id(),
          new Leaf(
              pointsAt(IntStream.range(t.start(), t.end()).toArray()),
              new double[group][Matrix.paddedLength(t.size())]));
    }
  }

  /** A group of numbers for each point, in the caller's order. */
  public double[] evaluate(Workers workers) {
    try (Phase phase = workers.phase("evaluating the potential", targets.size())) {
      visit(targets.root(), List.of(panels.tree().root()), workers, phase);
    }
    double[] values = new double[group * targets.size()];
    for (Cluster t : targets.pieces(0)) {
      for (int k = 0; k < group * t.size(); k++) {
        int point = targets.index(t.start() + k / group);
        values[group * point + k % group] = leaves.get(t.id()).sums[k % group][k / group];
        if (!Double.isFinite(values[group * point + k % group])) {
          throw new AssemblyException(
              "the potential at point "
                  + (point + 1)
                  + " is not finite, or its integral does not converge");
        }
      }
    }
    return values;
  }

  private Points pointsAt(int[] positions) {
    Points points = new Points().resize(positions.length);
    for (int k = 0; k < 3 * positions.length; k++) {
      points.positions()[k % 3][k / 3] = coordinates[3 * targets.index(positions[k / 3]) + k % 3];
    }
    return points.pad();
  }

  private void visit(Cluster t, List<Cluster> sources, Workers workers, Phase phase) {
    List<Cluster> passed = new ArrayList<>();
    sources.forEach(s -> meet(t, s, passed));
    phase.advance(t.isLeaf() ? t.size() : 0);
    workers.forEach(t.children().size(), i -> visit(t.part(i), passed, workers, phase));
  }

  /** Adds the sources to t's points, or leaves them to its children. */
  private void meet(Cluster t, Cluster s, List<Cluster> passed) {
    double distance = t.box().distance(s.box());
    boolean far = distance > 0 && Math.max(t.box().diameter(), s.box().diameter()) <= 3 * distance;
    boolean few =
        t.size() < FEW_POINTS / 2
            || functions(s).size() < FEW_TRIANGLES * (space.isLowest() ? space.slots() : 2)
            || (long) t.size() * (space.isLowest() ? s : functions(s)).size()
                < FEW_POINTS * FEW_POINTS;
    for (int effort = 0; far && !few && !setting.rough() && effort < EFFORTS; effort++) {
      int now = effort;
      if (Arena.temporary(() -> addFar(t, s, now))) {
        return;
      }
    }
    if (t.isLeaf() && (few || s.isLeaf())) {
      addDirectly(t, s);
    } else if (!s.isLeaf() && (t.isLeaf() || s.box().diameter() > t.box().diameter())) {
      s.children().forEach(child -> meet(t, child, passed));
    } else {
      passed.add(s);
    }
  }

  private Tools tools() {
    return tools.computeIfAbsent(
        Thread.currentThread(), thread -> new Tools(new PointIntegrator(setting), new GridBatch()));
  }

  private void addDirectly(Cluster t, Cluster s) {
    Leaf leaf = leaves.get(t.id());
    PointIntegrator integrator = tools().integrator;
    boolean closedForms = space.isLowest() && !setting.integrand().isTraction();
    for (int j = s.start(); !closedForms && j < s.end(); j++) {
      int panel = j;
      Arena.temporary(
          () ->
              addElement(
                  leaf, integrator.apart().elements().anywhere(panel, shapes, leaf.points), panel));
    }
    for (int j = s.start(); closedForms && j < s.end(); j++) {
      double[][] values = integrator.integrals(j, leaf.points, t.box());
      for (int k = 0; k < group * width; k++) {
        int a = k / width;
        int b = k % group;
        int shape = k % width / group;
        Scratch.LANES.add(
            leaf.sums[a],
            channels.sign(a, b) * density.get(width * j + k % width, 0),
            values[setting.moment(channels.at(a, b), 0, shape)],
            leaf.sums[a],
            t.size());
      }
    }
  }

  private void addElement(Leaf leaf, Matrix[] integrals, int j) {
    for (int k = 0; k < group * group; k++) {
      int a = k / group;
      int b = k % group;
      double[] coefficients = new double[space.slots()];
      Arrays.setAll(
          coefficients,
          shape -> channels.sign(a, b) * density.get(width * j + group * shape + b, 0));
      setting
          .dense()
          .addImage(coefficients, 0, integrals[channels.at(a, b)].transpose(), leaf.sums[a], 0);
    }
  }

  /** u ≈ g(x, η) · g(ξ, η)⁻¹ u(ξ). Returns whether samples have confirmed it. */
  private boolean addFar(Cluster t, Cluster s, int effort) {
    Dense dense = setting.dense();
    TightBox known = boxes.find(s.id());
    TightBox box =
        known != null
            ? known
            : boxes.keep(
                s.id(),
                TightBox.of(panels, space.patch(functions(s)).panels(), s.box(), dense),
                true);
    Skeleton skeleton =
        Skeleton.of(
            setting,
            setting.integrand().plain(),
            new Skeleton.Boxed(t, TightBox.of(t.box()), false, 1),
            new Skeleton.Boxed(
                space.isLowest() ? s : functions(s), box, setting.integrand().has(Layer.DOUBLE), 1),
            setting.integrand().has(Layer.DOUBLE) ? 1 : 0,
            10 * tolerance,
            effort);
    if (skeleton == null) {
      return false;
    }
    Matrix part = density.rowRange(width * s.start(), width * s.end());
    double[][] weights = new double[group][skeleton.ys().points().size()];
    if (!skeleton.isEmpty()) {
      Matrix integrals =
          skeleton
              .xs()
              .gather(
                  tools()
                      .integrator
                      .apart()
                      .integrals(
                          space,
                          functions(s),
                          true,
                          setting.integrand(),
                          skeleton.xs().points(),
                          t.box(),
                          effort),
                  channels,
                  true);
      Matrix charges =
          dense.times(
              skeleton.left(),
              dense.times(skeleton.right().transpose(), dense.times(integrals.transpose(), part)));
      IntStream.range(0, charges.rows())
          .forEach(
              k ->
                  weights[skeleton.ys().component()[k]][skeleton.ys().point()[k]] =
                      charges.get(k, 0));
    }
    Points poles = skeleton.ys().points();

    if (!isConfirmed(t, s, poles, weights, effort)) {
      return false;
    }
    forLeaves(t, leaf -> addPoles(leaf, poles, weights));
    return true;
  }

  private boolean isConfirmed(Cluster t, Cluster s, Points poles, double[][] weights, int effort) {
    SplittableRandom random = new SplittableRandom(31L * t.id() + s.id());
    int[] positions = random.ints(SAMPLES, t.start(), t.end()).toArray();
    positions[0] = t.minimise(p -> s.box().distance(coordinates, 3 * targets.index(p)));
    Leaf samples = new Leaf(pointsAt(positions), new double[group][Matrix.PADDING]);
    addPoles(samples, poles, weights);
    Matrix exact =
        channels.interleave(
            tools()
                .integrator
                .apart()
                .integrals(
                    space,
                    functions(s),
                    true,
                    setting.integrand(),
                    samples.points,
                    t.box(),
                    effort + 1));
    double error = 0;
    double terms = 0;
    double floor = 1e-3 * typicalSize(t, s);
    for (int i = 0; i < exact.rows(); i++) {
      double difference = -samples.sums[i % group][i / group];
      for (int j = 0; j < exact.columns(); j++) {
        double value = density.get(width * s.start() + j, 0);
        difference += exact.get(i, j) * value;
        terms +=
            Math.abs(exact.get(i, j) * value)
                + floor * Math.abs(value) * panels.area(s.start() + j / width);
      }
      error += Math.abs(difference);
    }
    return error <= 0.3 * tolerance * terms;
  }

  /**
   * A double layer vanishes in the plane of its sources, so its error is held against the gradient
   * too.
   */
  private double typicalSize(Cluster t, Cluster s) {
    return setting.integrand().needsNormals()
        ? setting.envelope(t.box().distance(s.box()), Double.POSITIVE_INFINITY)
        : 0;
  }

  private void forLeaves(Cluster t, Consumer<Leaf> action) {
    if (t.isLeaf()) {
      action.accept(leaves.get(t.id()));
    }
    t.children().forEach(child -> forLeaves(child, action));
  }

  private void addPoles(Leaf leaf, Points poles, double[][] weights) {
    int count = poles.size();
    Channels own = Channels.of(setting.integrand().kernel());
    double[][] values =
        tools()
            .batch
            .pair(poles.byPoint(false), count, poles.byPoint(true), leaf.points, panels.origin())
            .evaluate(setting.integrand().kernel(), Layer.SINGLE);
    for (int k = 0; count > 0 && k < group * group; k++) {
      setting
          .dense()
          .kernels()
          .addCombination(
              channels.sign(k / group, k % group),
              Matrix.wrapPadded(values[own.at(k / group, k % group)], leaf.points.size(), count),
              weights[k % group],
              leaf.sums[k / group]);
    }
  }

  private Cluster functions(Cluster triangles) {
    return space.tree().clusters().get(triangles.id());
  }
}

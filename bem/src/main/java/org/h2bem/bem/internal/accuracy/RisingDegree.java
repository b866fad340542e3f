package org.h2bem.bem.internal.accuracy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.Survey;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * Polynomials of one degree on {@link Layers}. The degree rises while that pays; otherwise the
 * triangles whose highest coefficients are large are cut, towards an edge if they touch one.
 */
final class RisingDegree implements Scheme {
  /** Thinner strips cost more in quadrature than halving their patch does. */
  private static final int DEEPEST = 4;

  /** The error counts as local if this share of the triangles holds its bulk. */
  private static final double FEW = 0.25;

  /** The shares of the indicators' sum whose triangles are halved twice, and once. */
  private static final double BULK = 0.9;

  private static final double WIDE_BULK = 0.99;

  /** At edges, at least this share of the sum stays unmarked, or every triangle would be cut. */
  private static final double LEAST_UNMARKED = 0.02;

  /** Indicators within this factor count as equal, so that a symmetric mesh stays symmetric. */
  private static final double TIE = 0.99;

  /**
   * Of the assembly's tolerance, about three times what reaches known answers; more between strips.
   */
  private static final double ASSEMBLY_SHARE = 0.02;

  private static final double ASSEMBLY_SHARE_IN_STRIPS = 0.1;

  private final Layers layers;
  private final Mesh mesh;
  private final int degree;

  /** The exponent of the slowest singularity; infinite on a smooth surface. */
  private final double gamma;

  private final double[][] points;

  RisingDegree(Layers layers, int degree, double gamma, double[][] points) {
    this.layers = layers;
    this.degree = Math.min(Space.MAX_DEGREE, degree);
    this.gamma = gamma;
    this.points = points;
    mesh = layers.mesh();
  }

  @Override
  public Mesh mesh() {
    return mesh;
  }

  @Override
  public int degree() {
    return degree;
  }

  @Override
  public int[] parents() {
    return layers.parents();
  }

  @Override
  public double assemblyShare() {
    return hasStrips() ? ASSEMBLY_SHARE_IN_STRIPS : ASSEMBLY_SHARE;
  }

  private boolean hasStrips() {
    return Arrays.stream(layers.depths()).anyMatch(depth -> depth > 0);
  }

  @Override
  public List<Limit> estimate(Trial trial) {
    return IntStream.range(0, trial.answers().get(0).size())
        .mapToObj(
            q -> new DegreeLimit(trial.answers().stream().map(all -> all.get(q)).toList(), degree))
        .map(
            answers -> {
              Limit regular =
                  Double.isInfinite(gamma) ? answers.geometric() : answers.algebraic(gamma);
              return trial.survey().has(Survey.Trait.ROUGH) ? answers.irregular(regular) : regular;
            })
        .toList();
  }

  /** The energy of each triangle's two highest degrees, and more near the points of the answer. */
  @Override
  public double[] mark(Trial trial) {
    Outcome outcome = trial.outcome();
    Panels panels = outcome.density().panels();
    Nearness nearness = new Nearness(panels);
    List<Vector3d> some =
        IntStream.range(0, points.length)
            .filter(p -> p % (1 + points.length / 200) == 0)
            .mapToObj(p -> nearness.relative(points[p]))
            .toList();
    double[] energies = new double[panels.size()];
    for (Density density :
        Stream.concat(outcome.densities().stream(), Stream.ofNullable(outcome.trace())).toList()) {
      double[] tails = density.tails();
      for (int i = 0; i < energies.length; i++) {
        double width = panels.area(i) / panels.half(i);
        energies[i] +=
            Math.pow(tails[panels.meshIndex(i)], 2)
                * panels.area(i)
                * (density.shapes().nodal() ? 1 / width : width);
      }
    }
    double[] indicators = new double[energies.length];
    for (int i = 0; i < energies.length; i++) {
      Vector3d middle = panels.middle(i);
      double distance =
          Math.max(
              panels.half(i) / 2,
              some.stream().mapToDouble(middle::distance).min().orElse(Double.POSITIVE_INFINITY));
      indicators[panels.meshIndex(i)] = energies[i] * (1 + Math.pow(panels.radius() / distance, 3));
    }
    return indicators;
  }

  @Override
  public Optional<Scheme> refine(Trial trial, double[] indicators, Need need) {
    // Half the stated error is aimed at, since a step that falls just short doubles the time.
    double excess = 2 * need.excess();
    RisingDegree wanted =
        Double.isInfinite(gamma)
            ? onSmoothSurface(indicators, excess, need.pace())
            : atEdges(indicators, excess, need.pace());
    return Stream.of(wanted, with(layers, degree + 2), with(layers, degree + 1))
        .filter(
            next ->
                (next.degree > degree || next.layers.size() > layers.size())
                    && next.layers.size() <= need.triangles()
                    && (long) next.layers.size() * Dubiner.count(next.degree) <= need.unknowns())
        .map(Scheme.class::cast)
        .findFirst();
  }

  private RisingDegree onSmoothSurface(double[] indicators, double excess, double pace) {
    int more = (int) Math.ceil(Math.log(excess) / Math.log(pace));
    boolean local = bulk(indicators, BULK).length <= FEW * indicators.length;
    if (degree + more <= Space.MAX_DEGREE && more <= (local ? 2 : 4)) {
      return with(layers, degree + Math.max(1, more));
    }
    if (!local) {
      return degree < 5
          ? with(layers, degree + 2)
          : with(new Layers(layers.patches().subdivided(2), layers.depths()), Math.min(degree, 6));
    }
    int[] times = new int[layers.patches().size()];
    Arrays.stream(bulk(indicators, WIDE_BULK)).forEach(t -> times[layers.patch(t)] = 1);
    Arrays.stream(bulk(indicators, BULK)).forEach(t -> times[layers.patch(t)] = 2);
    return with(new Layers(layers.patches().bisected(times), layers.depths()), degree);
  }

  private RisingDegree atEdges(double[] indicators, double excess, double pace) {
    // Two degrees gain by the power law, by a sharper extrapolation, and much more where the
    // solution is smooth after all. Between strips it is, and the lowest degrees miss that.
    double gain =
        Math.max(
            (hasStrips() && degree < 6 ? 5 : 2)
                * DegreeLimit.weight(degree, gamma)
                / DegreeLimit.weight(degree + 2, gamma),
            pace > 3 ? Math.pow(pace, 4) : 0);
    if (degree < Space.MAX_DEGREE && (excess <= gain || degree < 4)) {
      return with(layers, degree + 2);
    }
    Patches patches = layers.patches();
    int[] before = layers.depths();
    int[] depths = layers.depths();
    int[] times = new int[patches.size()];
    double inStrips = 0;
    for (int t : bulk(indicators, 1 - Math.max(LEAST_UNMARKED, 1 / (2 * excess)))) {
      int[] sharp = layers.sharpCorners(t);
      Arrays.stream(sharp).forEach(v -> depths[v] = Math.min(DEEPEST, before[v] + 1));
      boolean deepened = Arrays.stream(sharp).anyMatch(v -> depths[v] > before[v]);
      boolean rises = sharp.length == 0 && layers.isStrip(t) && degree < Space.MAX_DEGREE;
      times[layers.patch(t)] |= deepened || rises ? 0 : 1;
      inStrips += rises ? indicators[t] : 0;
    }
    // Strips do nothing for the ends of their edge, which every second one halves.
    Set<Long> halved =
        IntStream.range(0, 3 * patches.size())
            .filter(
                side ->
                    IntStream.of(0, 1)
                        .map(end -> patches.get(side / 3).corner(side + end))
                        .anyMatch(
                            v -> depths[v] > before[v] && depths[v] > 1 && patches.isCorner(v)))
            .mapToObj(side -> patches.get(side / 3).edge(side))
            .filter(patches::isSharpEdge)
            .collect(Collectors.toSet());
    Patches finer = Arrays.stream(times).sum() > 0 ? patches.bisected(times) : patches;
    // The first strips gain more than some degrees, and multiply the triangles.
    int next =
        !hasStrips() && !Arrays.equals(depths, before)
            ? Math.min(degree, 4)
            : degree + (inStrips > FEW * Arrays.stream(indicators).sum() ? 1 : 0);
    return with(new Layers(finer.halvedAt(halved), depths), next);
  }

  /** The fewest triangles that hold a share of the sum, and those that equal the last of them. */
  private static int[] bulk(double[] indicators, double share) {
    double[] sorted = Arrays.stream(indicators).sorted().toArray();
    int first = 0;
    for (double rest = (1 - share) * Arrays.stream(sorted).sum();
        first + 1 < sorted.length && rest > sorted[first];
        first++) {
      rest -= sorted[first];
    }
    double least = TIE * sorted[first];
    return IntStream.range(0, indicators.length).filter(t -> indicators[t] >= least).toArray();
  }

  private RisingDegree with(Layers other, int otherDegree) {
    return new RisingDegree(other, otherDegree, gamma, points);
  }

  @Override
  public Scheme finer() {
    return with(new Layers(layers.patches().subdivided(2), layers.depths()), degree);
  }
}

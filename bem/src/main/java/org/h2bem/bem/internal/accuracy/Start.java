package org.h2bem.bem.internal.accuracy;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Bend;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.problem.Survey;
import org.h2bem.core.Partitioning;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;

/**
 * Picks the first mesh and degree of a refinement, from what is known before any solve.
 *
 * @param dimension the components of the kernel
 * @param setUp what the problem shows on another mesh, before it assembles
 */
record Start(
    Mesh mesh, Refinement.Goal goal, Survey survey, int dimension, Function<Scheme, Survey> setUp) {
  /** What a posed problem shows, with the components of its kernel. */
  record Look(Survey survey, int dimension) {}

  /** The side of an arc of 75° bulges so far. Longer ones need maps of a very high degree. */
  private static final double BULGE = 0.17;

  /**
   * The most phase of a wave along a triangle. Beyond it, quadrature costs more than the unknowns
   * that it saves.
   */
  private static final double PHASE = 4.2;

  /**
   * On more flat patches, the degree 4 costs more than three meshes of constants, unless those
   * converge slowly, as for the second kind.
   */
  private static final int MANY_PATCHES = 400;

  /** A mesh of more patches has resolved its gaps itself. */
  private static final int MOST_STRIPED = 2000;

  /**
   * Slivers and gaps are cheap only with the closed forms of constants. All but plain capacitances
   * converge so slowly with those that they take a degree up to this ratio of the sizes.
   */
  private static final double NARROW = 25;

  /** The same on few patches, which have few close pairs. */
  private static final int FEW_PATCHES = 50;

  private static final double NARROW_FOR_FEW = 100;

  /**
   * Across a thin body, linear functions on two sides that do not match stiffen it, and hardly
   * converge.
   */
  private static final double NARROW_FOR_SECOND_KIND = 400;

  /** The long curved triangles of a wire or a needle take constants too, down to this error. */
  private static final double SLENDER_ACCURACY = 1e-4;

  /** Below this error, graded constants are faster for the capacitance of a polyhedron. */
  private static final double TIGHT = 3e-5;

  /** The first solve should not be the dear one. */
  private static final int FIRST_UNKNOWNS = 6000;

  /** G, K and W cost about so many times the single layer alone. */
  private static final int TRACES_COST = 6;

  /** A jump in the data is never resolved. */
  private static final int PEAK_ROUNDS = 10;

  /** With rough data, an estimate needs all of its four lower degrees. */
  private static final int ROUGH_DEGREE = 4;

  /** About the least that waves need for an unknown, with their factors. */
  private static final double WAVE_BYTES = 10_000;

  /**
   * Below this error, the maps of long arcs would need too high a degree, so patches bulge less.
   */
  private static final double FINE = 1e-7;

  private static final double FINE_BULGE = 0.7 * BULGE;

  /**
   * On a smooth surface, the degrees that gain a digit; a little more for the second kind, and for
   * fields.
   */
  private static final double DEGREES_PER_DIGIT = 0.6;

  private static final double DEGREES_PER_DIGIT_OF_SECOND_KIND = 0.65;

  private static final double DEGREES_PER_DIGIT_OF_FIELDS = 0.85;

  /** About what an edge without strips leaves at the degree 3, and at 4. */
  private static final double EDGE_AT_3 = 5e-3;

  private static final double EDGE_AT_4 = 2e-3;

  /** For the side 1. */
  private static final double EQUILATERAL_AREA = Math.sqrt(3) / 4;

  /** Real meshes have so many times the triangles of an equilateral one with their longest edge. */
  private static final double UNEVEN_MESH = 1.5;

  /** Above this exponent the edges are so mild that a tip's singularity is the slower one. */
  private static final double MILD_EDGE = 3.5;

  Scheme scheme() {
    double k = survey.waveNumber();
    requireRoomForWave(k);
    long limit = goal.maxTriangles() / 16;
    Patches given = Patches.of(mesh, whole());
    boolean slender =
        given.isCurved() && goal.accuracy() >= SLENDER_ACCURACY && Surfaces.isSlender(mesh);
    Patches shaped =
        survey.has(Survey.Trait.INHERITED)
            ? given
            : slender ? Strips.atEnds(given) : FirstPatches.wellShaped(given, limit, false);
    if (!survey.has(Survey.Trait.INHERITED)
        && given.size() < 10 * MANY_PATCHES
        && mesh.vertexCount() > MANY_PATCHES / 10
        && MeshEdges.rim(mesh, t -> true).cardinality() == mesh.vertexCount()) {
      shaped = FirstPatches.filled(shaped);
    }
    boolean narrow = slender || isNarrow(shaped, NARROW);
    if (narrow && !slender && shaped.size() < MANY_PATCHES && !survey.has(Survey.Trait.INHERITED)) {
      shaped = FirstPatches.wellShaped(given, limit, true);
      narrow =
          isPlain()
              || shaped.size() > FEW_PATCHES
              || isNarrow(
                  shaped,
                  survey.has(Survey.Trait.SECOND_KIND) ? NARROW_FOR_SECOND_KIND : NARROW_FOR_FEW);
    }
    if (narrow || wantsConstants(shaped)) {
      return constants(shaped, slender);
    }
    Patches patches =
        FirstPatches.within(
            PHASE / k,
            goal.accuracy() < FINE ? FINE_BULGE : BULGE,
            shaped,
            goal.maxTriangles() / 4);
    double gamma = exponent(patches);
    if (Double.isFinite(gamma) && survey.has(Survey.Trait.DATA)) {
      patches = underPeaks(patches);
    }
    double phase =
        k
            * IntStream.range(0, patches.size())
                .mapToDouble(patches::longestEdge)
                .max()
                .orElseThrow();
    long functions = (long) dimension * patches.size();
    return new RisingDegree(
        new Layers(patches, new int[0]),
        Math.max(
            survey.has(Survey.Trait.ROUGH) ? ROUGH_DEGREE : 0,
            Double.isInfinite(gamma) ? smoothDegree(phase, functions) : edgeDegree(functions)),
        gamma,
        goal.points());
  }

  /**
   * Strips do nothing for a peak of the data, so the patches under it are halved first. An answer
   * errs by about the misfit's square.
   */
  private Patches underPeaks(Patches first) {
    Patches patches = first;
    for (int round = 0;
        round < PEAK_ROUNDS
            && patches.size() < Math.min(first.size() + MANY_PATCHES / 2, goal.maxTriangles() / 8);
        round++) {
      int[] times =
          Arrays.stream(misfits(patches))
              .mapToInt(misfit -> misfit * misfit > goal.accuracy() / 4 ? 1 : 0)
              .toArray();
      if (Arrays.stream(times).sum() == 0) {
        break;
      }
      patches = patches.bisected(times);
    }
    return patches;
  }

  private double[] misfits(Patches patches) {
    return setUp
        .apply(new RisingDegree(new Layers(patches, new int[0]), 6, 2, goal.points()))
        .misfits();
  }

  /** Degrees gain digits only beyond half the phase along a triangle. */
  private int smoothDegree(double phase, long functions) {
    double perDigit =
        survey.has(Survey.Trait.TANGENTIAL)
            ? DEGREES_PER_DIGIT_OF_FIELDS
            : survey.has(Survey.Trait.SECOND_KIND)
                ? DEGREES_PER_DIGIT_OF_SECOND_KIND
                : DEGREES_PER_DIGIT;
    int degree = Math.max(3, (int) Math.ceil(phase / 2 - perDigit * Math.log10(goal.accuracy())));
    while (degree > 2 + phase / 2 && functions * Dubiner.count(degree) > FIRST_UNKNOWNS) {
      degree--;
    }
    return degree;
  }

  /** The degree 4 is the first that can be extrapolated. */
  private int edgeDegree(long functions) {
    if (goal.accuracy() >= EDGE_AT_3 && functions * Dubiner.count(4) > FIRST_UNKNOWNS) {
      return 3;
    }
    return goal.accuracy() < EDGE_AT_4
            && functions * Dubiner.count(6) * (hasTraces() ? TRACES_COST : 1) <= FIRST_UNKNOWNS
        ? 6
        : 4;
  }

  private void requireRoomForWave(double k) {
    double area =
        k == 0
            ? 0
            : 4
                * Math.PI
                * Math.pow(Panels.curved(mesh, Partitioning.standard().leafSize()).radius(), 2);

    double triangles = area * Math.pow(k / PHASE, 2) / EQUILATERAL_AREA;
    double bytes = UNEVEN_MESH * triangles * Dubiner.count(4) * WAVE_BYTES;
    if (triangles > goal.maxTriangles() || bytes > Runtime.getRuntime().maxMemory()) {
      throw new ArithmeticException(
          String.format(
              Locale.ROOT,
              "the wave needs at least %.2g triangles of the degree 4 and %.2g GB, but %d triangles and %.2g GB are allowed",
              triangles,
              bytes / 1e9,
              goal.maxTriangles(),
              Runtime.getRuntime().maxMemory() / 1e9));
    }
  }

  /** Whether the equation needs more than the single layer. */
  private boolean hasTraces() {
    return survey.has(Survey.Trait.SECOND_KIND) || survey.has(Survey.Trait.BY_PART);
  }

  private Mesh whole() {
    return survey.withImages().orElse(mesh);
  }

  private boolean isPlain() {
    return !hasTraces() && !survey.has(Survey.Trait.DATA) && survey.waveNumber() == 0;
  }

  private boolean wantsConstants(Patches patches) {
    return survey.has(Survey.Trait.MEANS)
        || (!patches.isCurved()
            && (patches.size() > (survey.has(Survey.Trait.SECOND_KIND) ? 5 : 1) * MANY_PATCHES
                || (isPlain() && goal.accuracy() < TIGHT)));
  }

  /** Whether flat patches are slivers, or lie across a narrow gap. */
  private boolean isNarrow(Patches patches, double ratio) {
    if (patches.isCurved()) {
      return false;
    }
    Mesh shaped = new Layers(patches, new int[0]).mesh();
    return hasFan(shaped, ratio)
        || new Nearness(new Panels(shaped, Partitioning.standard().leafSize()))
            .narrowestGap(shaped)
            .filter(gap -> isPlain() || gap.width() > ratio * gap.distance())
            .isPresent();
  }

  /** Whether slivers make up most of the triangles. */
  private static boolean hasFan(Mesh mesh, double ratio) {
    return 2
            * IntStream.range(0, 3 * mesh.triangleCount())
                .filter(
                    side ->
                        mesh.vertex(MeshEdges.vertex(mesh, side, 0))
                                .distanceSquared(mesh.vertex(MeshEdges.vertex(mesh, side, 1)))
                            > 2 * ratio * mesh.area(side / 3))
                .map(side -> side / 3)
                .distinct()
                .count()
        > mesh.triangleCount();
  }

  /**
   * In a wedge of the angle ω, solutions go as d^λ with λ = π/ω, or half that where the condition
   * changes, and answers converge with the exponent 4λ. A kink θ adds an error of about θ², so the
   * smallest do not count. A tip has λ > 0, and so an exponent above 2.
   */
  private double exponent(Patches patches) {
    double gamma =
        Bend.all(whole()).stream()
            .mapToDouble(
                bend -> {
                  boolean changes = bend.border() && survey.has(Survey.Trait.BY_PART);
                  return changes || bend.angle() * bend.angle() > goal.accuracy()
                      ? (changes ? 2 : 4) * Math.PI / (Math.PI + bend.angle())
                      : Double.POSITIVE_INFINITY;
                })
            .min()
            .orElseThrow();
    return gamma > MILD_EDGE && IntStream.range(0, mesh.vertexCount()).anyMatch(patches::isCorner)
        ? 2
        : gamma;
  }

  private Scheme constants(Patches shaped, boolean slender) {
    double k = survey.waveNumber();
    Patches striped =
        !isPlain()
                || shaped.isCurved()
                || shaped.size() > MOST_STRIPED
                || survey.has(Survey.Trait.INHERITED)
            ? shaped
            : Strips.alongGaps(shaped);
    Patches patches =
        FirstPatches.within(
            Math.PI / k,
            slender ? Double.POSITIVE_INFINITY : 1,
            FirstPatches.near(goal.points(), striped, goal.maxTriangles() / 16),
            goal.maxTriangles());
    // Two levels give three edges to a wavelength, and any sheet an inner vertex. In strips, the
    // level 1 follows no law.
    boolean coarse =
        striped.size() > shaped.size()
            || IntStream.range(0, patches.size()).anyMatch(p -> k * patches.longestEdge(p) > 2)
            || (survey.has(Survey.Trait.SECOND_KIND)
                && MeshEdges.rim(mesh, t -> true).cardinality() == patches.vertices().size());
    return GradedConstants.first(patches, slender, 0, coarse ? 2 : 1, goal.maxTriangles());
  }
}

package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Refinements against known answers. */
class AccuracyTest {
  private static final double[][] OUTSIDE = Known.OUTSIDE;

  /**
   * Each check holds the true error below the estimate. The median guards against estimates that
   * say nothing.
   */
  @ParameterizedTest
  @Tag("long")
  @ValueSource(doubles = {1e-2, 1e-3})
  void knownAnswersAreMet(double accuracy) {
    double[] ratios =
        Known.table().stream().mapToDouble(known -> known.check(accuracy)).sorted().toArray();
    assertTrue(ratios[ratios.length / 2] <= 10, Arrays.toString(ratios));
  }

  @ParameterizedTest
  @Tag("long")
  @CsvSource({
    "flow past a disc, 1e-4",
    "Neumann inside a cube, 1e-4",
    "spheroid, 1e-6",
    "torus, 1e-6"
  })
  void someAreMetMoreClosely(String name, double accuracy) {
    Known.table().stream()
        .filter(known -> known.name().equals(name))
        .findFirst()
        .orElseThrow()
        .check(accuracy);
  }

  @Test
  @Tag("long")
  void eachSetUpMeetsItsClosedForm() {
    Known.setUps().forEach(known -> known.check(1e-2));
  }

  private static IntStream seeds() {
    return IntStream.range(0, Operators.FULL ? 8 : 1)
        .map(k -> k + Integer.getInteger("h2bem.seed", 9000));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void randomSourcesAreMet(int seed) {
    RandomSources.check(seed);
  }

  private static IntStream roughSeeds() {
    return IntStream.range(0, Integer.getInteger("h2bem.draws", Operators.FULL ? 16 : 2))
        .map(k -> k + Integer.getInteger("h2bem.seed", 5000));
  }

  @ParameterizedTest
  @MethodSource("roughSeeds")
  void offsetsJumpsAndPeaksMeetPoissonsIntegral(int seed) {
    RoughData.check(seed);
  }

  /** The integrals over the unit sphere are 2π ∫ f dx₃, whichever way the axis is turned. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sign(c-0.3)-sign(c-0.3000001)|2e-7|1e-6",
        "(1+sign(1e-8-abs(c-0.5)))/2|2e-8|1e-6",
        "max(c,0.2)|0.72|1e-9",
        "min(abs(c),0.5)|0.75|1e-9",
        "exp(1e9*(c-1))|1e-9|1e-5",
        "1/(1+1e-8-c)|19.113827930|1e-6",
        "tanh(1e3*(c-0.5))|-1|1e-5",
        "sqrt(max(0,c))|0.6666666667|1e-5",
        "sin(c)/c|1.8921661407|1e-8",
        "c^200|0.009950248756|1e-8"
      })
  void narrowFeaturesAreIntegrated(String profile, double exact, double tolerance) {
    double[] integrals =
        Known.field(profile.replaceAll("\\bc\\b", "(0.48*x1+0.6*x2+0.64*x3)"))
            .integrals(Space.discontinuous(Meshes.sphere(32), 0))
            .real();
    assertEquals(1, Arrays.stream(integrals).sum() / (2 * Math.PI * exact), tolerance);
  }

  /** The coat of radius 2 is cut at x₃ = 1.5, and the two pieces mesh the cut in different ways. */
  @Test
  void overlappingFacesMeetTheCoatedSphere() {
    Mesh mesh = Bodies.cutCoat();
    BoundarySolver solver = BoundarySolver.on(Galerkin.on(mesh), Tolerance.of(1e-4));
    double exact = 4 * Math.PI / (0.5 / 4 + 0.5);
    assertEquals(
        exact, solver.capacitance(Map.of("cap", 4.0, "rest", 4.0)).matrix()[0][0], 0.012 * exact);
    assertTrue(
        assertThrows(
                IllegalArgumentException.class,
                () -> solver.capacitance(Map.of("cap", 100.0, "rest", 4.0)))
            .getMessage()
            .contains("overlap"));
  }

  @Test
  void aSolverTakesTheDegreeOfItsSpaces() {
    Space quartics = Space.discontinuous(Meshes.sphere(8), 4);
    assertEquals(
        4 * Math.PI,
        BoundarySolver.on(Galerkin.on(quartics, quartics), Tolerance.of(1e-5))
            .capacitance()
            .matrix()[0][0],
        1e-3);
    assertThrows(
        IllegalArgumentException.class,
        () ->
            BoundarySolver.on(
                Galerkin.on(quartics, Space.discontinuous(quartics.mesh(), 2)),
                Tolerance.of(1e-5)));
  }

  /** The flat triangles of the inner wall pass through those of the outer one. */
  @Test
  void aThinCurvedWallIsJudgedOnItsSurface() {
    Mesh inner = Meshes.sphere(72);
    Mesh outer = Meshes.sphere(32);
    Mesh both =
        Operators.union(Operators.mapped(inner, p -> p), Operators.mapped(outer, p -> p.mul(1.05)));
    Mesh shells =
        both.with(
            both.provenance().with((t, flat) -> flat.normalize(t < 72 ? 1 : 1.05, new Vector3d())));
    assertTrue(shells.crossingPairs() > 0);
    assertEquals(
        84 * Math.PI,
        Refined.to(1e-2)
            .solve(shells, BoundarySolver::capacitance)
            .answer()
            .get("capacitance")
            .real()[0],
        0.84 * Math.PI);
    assertTrue(
        assertThrows(
                IllegalArgumentException.class,
                () -> BoundarySolver.on(Galerkin.on(shells), Tolerance.of(1e-3)).capacitance())
            .getMessage()
            .contains("though its surface does not"));
  }

  /** Turned, so that they touch where neither has a vertex. */
  @Test
  void tangentSpheresAreRefusedBeforeTheSolve() {
    Vector3d shift = new Vector3d(0.48, 0.6, 0.64).mul(2);
    Mesh both =
        Operators.union(
            Operators.mapped(Meshes.sphere(32), p -> p),
            Operators.mapped(Meshes.sphere(32), p -> p.add(shift)));
    Mesh balls =
        both.with(
            both.provenance()
                .with(
                    (t, flat) ->
                        t < 32
                            ? flat.normalize(new Vector3d())
                            : flat.sub(shift, new Vector3d()).normalize().add(shift)));
    assertTrue(
        assertThrows(
                IllegalArgumentException.class,
                () -> Refined.to(1e-2).solve(balls, BoundarySolver::capacitance))
            .getMessage()
            .contains("touch"));
  }

  /** As programs gave it before there were fields with a degree. */
  @Test
  void oneMeanForEachTriangleStillConverges() {
    Field source = Known.field("1/r");
    new Known(
            "means",
            Meshes.cube(12),
            solver ->
                solver.dirichlet(
                    Kernels.laplace(), BoundarySolver.Side.EXTERIOR, source.means(solver.mesh())),
            OUTSIDE,
            "values",
            0,
            source.at(OUTSIDE).real())
        .check(1e-2);
  }

  @Test
  @Tag("long")
  void aSourceAndAReceiverMayChangePlaces() {
    double[][] places = {{0.3, 0, 2}, {1.5, 1, -1}};
    BoundarySolver solver =
        BoundarySolver.on(Galerkin.on(Bodies.halves(Meshes.sphere(32))), Tolerance.of(1e-4))
            .withDegree(5);
    ComplexVector[] heard =
        IntStream.of(0, 1)
            .mapToObj(
                k ->
                    solver
                        .scatter(
                            Scene.of(1, 0)
                                .walls("top", 0.4, 0.1)
                                .from(
                                    Field.of(
                                        "exp(i*sqrt((x1-a)^2+(x2-b)^2+(x3-c)^2))/sqrt((x1-a)^2+(x2-b)^2+(x3-c)^2)",
                                        Map.of(
                                            "a",
                                            places[k][0],
                                            "b",
                                            places[k][1],
                                            "c",
                                            places[k][2]))))
                        .valuesAt(new double[][] {places[1 - k]}))
            .toArray(ComplexVector[]::new);
    assertEquals(
        0,
        Entries.moduli(Entries.minus(heard[0], heard[1]))[0],
        5e-3 * Entries.moduli(heard[0])[0]);
  }

  @Test
  void knownAnswersAreMetToOnePercent() {
    Known.table().stream().limit(7).forEach(known -> known.check(1e-2));
  }

  @Test
  void gradientsMatchAPointSource() {
    Answer answer =
        Refined.to(1e-2)
            .at(OUTSIDE, true)
            .solve(Meshes.cube(12), Known.dirichlet(Kernels.laplace(), "1/r"))
            .answer();
    double[] exact = Known.field("-[x1,x2,x3]/r^3").at(OUTSIDE).real();
    assertArrayEquals(exact, answer.get("gradients").real(), 1e-2 * Math.abs(exact[5]));
  }

  @Test
  void aMissedAccuracyNamesItsCauseAndKeepsTheBestAnswer() {
    Mesh cube = Meshes.cube(12);
    Map<String, Refined> causes =
        Map.of(
            "more than 500 triangles",
            Refined.to(1e-6).withMaxTriangles(500),
            "alone leave an error",
            Refined.to(1e-6).with(Tolerance.of(1e-3), Tolerance.of(1e-2), null));
    causes.forEach(
        (cause, refined) -> {
          AccuracyException missed =
              assertThrows(
                  AccuracyException.class, () -> refined.solve(cube, BoundarySolver::capacitance));
          assertTrue(missed.getMessage().contains(cause), missed.getMessage());
          assertEquals(
              0.66067815,
              missed.best().answer().get("total").real()[0] / (8 * Math.PI),
              missed.best().error());
        });
    Mesh halves =
        cube.withParts(List.of("a", "b"), IntStream.range(0, 12).map(t -> t / 6).toArray());
    assertTrue(
        assertThrows(
                IllegalArgumentException.class,
                () -> Refined.to(1e-2).solve(halves, BoundarySolver::capacitance))
            .getMessage()
            .contains("touch"));
  }

  /** Each level is the last one for some accuracy, also one whose value is good by chance. */
  @Test
  @Tag("long")
  void noAccuracyStopsTooEarly() {
    for (Known known : Known.table().subList(0, 3)) {
      for (double accuracy = 4e-3; accuracy > 2e-5; accuracy /= 2) {
        assertEquals(
            known.exact()[0],
            Refined.to(accuracy)
                .solve(known.mesh(), known.problem())
                .answer()
                .get(known.quantity())
                .real()[0],
            accuracy * known.exact()[0],
            known.name() + " at " + accuracy);
      }
    }
  }
}

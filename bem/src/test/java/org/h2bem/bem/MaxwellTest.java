package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Raviart–Thomas fields, Maxwell's operators and conductors, against series and closed forms. */
class MaxwellTest {
  private static final Tolerance EPS = Tolerance.of(1e-4);

  /** The first zero of (k j₁(k))′. */
  private static final double RESONANCE = 2.743707269992269;

  /** The unit sphere's cross section and radar cross section, by Mie's series. */
  private static double[] mie(double k) {
    double sum = 0;
    Complex back = Complex.ZERO;
    for (int l = 1; l < (k < 0.01 ? 4 : 20); l++) {
      Complex h = Bodies.hankel(l, k);
      Complex slope = h.plus(Bodies.slope(l, k).times(k));
      Complex a = slope.reciprocal().times(slope.re());
      Complex b = h.reciprocal().times(h.re());
      sum += (2 * l + 1) * (a.abs() * a.abs() + b.abs() * b.abs());
      back = back.plus(a.minus(b).times((2 * l + 1) * Math.pow(-1, l)));
    }
    return new double[] {2 * Math.PI / (k * k) * sum, Math.PI * Math.pow(back.abs() / k, 2)};
  }

  private static double length(ComplexVector x) {
    return Entries.norm(x, Entries.filled(x.size(), 1));
  }

  private static BoundarySolver solver(Mesh mesh, int degree) {
    return BoundarySolver.on(Galerkin.on(mesh), EPS).withDegree(degree);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(doubles = {2, RESONANCE, 1e-4})
  void theSphereMeetsMiesSeries(double k) {
    Estimate<BoundarySolution> found =
        Refined.to(1e-5)
            .solve(
                Meshes.sphere(8),
                solver -> solver.maxwell(Scene.of(k, 0).along(new Vector3d(1, 2, 3))));
    double[] errors = {
      found.answer().get("cross_section").real()[0] / mie(k)[0] - 1,
      found.answer().get("radar_cross_section").real()[0] / mie(k)[1] - 1
    };
    System.out.printf(
        "conducting sphere, k %.4g: true %.1e and %.1e, estimate %.1e, %d unknowns%n",
        k, errors[0], errors[1], found.error(), found.finest().unknowns());
    assertArrayEquals(new double[2], errors, found.error());
  }

  /** At the resonance, the electric equation alone would leave the current to chance. */
  @Test
  void theCurrentPassesAResonanceSmoothly() {
    double[] sizes =
        DoubleStream.of(RESONANCE, RESONANCE + 0.02)
            .map(
                k -> {
                  BoundarySolution solution = solver(Meshes.sphere(8), 3).maxwell(Scene.of(k, 0));
                  assertEquals(mie(k)[0], solution.crossSection().orElseThrow(), 0.02 * mie(k)[0]);
                  assertFalse(solution.isResonant());
                  return length(solution.density());
                })
            .toArray();
    assertEquals(sizes[0], sizes[1], 0.02 * sizes[0]);
  }

  @Test
  void aDiscAtLowFrequencyScattersAsADipole() {
    new Known(
            "conducting disc",
            Bodies.disc(),
            solver -> solver.maxwell(Scene.of(1e-3, 0)),
            Known.NOWHERE,
            "cross_section",
            1e-5,
            128e-12 / (27 * Math.PI))
        .check(1e-2);
  }

  /** A torus, a ring, a Möbius band and two sheets that cross have currents around no vertex. */
  private static Mesh awkward(String name) {
    if (name.equals("torus")) {
      return Surfaces.flattened(Bodies.torus());
    }
    if (name.equals("junction")) {
      Mesh sheet = Operators.mapped(Meshes.refine(Bodies.square(), 1), p -> p.sub(0.5, 0.5, 0));
      return Meshes.repair(
          Operators.union(sheet, Operators.mapped(sheet, p -> p.set(p.x, 0, p.y))),
          false,
          notice -> {});
    }
    boolean twisted = name.equals("band");
    return Mesh.of(
        IntStream.range(0, 16)
            .mapToObj(
                k ->
                    new Vector3d(k % 2 - 0.5, 0, 0)
                        .rotateY(twisted ? Math.PI * (k / 2) / 8 : 0)
                        .add(2, 0, 0)
                        .rotateZ(Math.PI * (k / 2) / 4))
            .flatMapToDouble(p -> DoubleStream.of(p.x, p.y, p.z))
            .toArray(),
        IntStream.range(0, 8)
            .flatMap(
                k -> {
                  int next = k < 7 ? 2 * k + 2 : twisted ? 1 : 0;
                  return IntStream.of(2 * k, 2 * k + 1, next ^ 1, 2 * k, next ^ 1, next);
                })
            .toArray());
  }

  /** The solver's own basis spans the public space, and its answer follows Rayleigh's k⁴. */
  @ParameterizedTest
  @CsvSource({"torus, 0", "ring, 1", "band, 1", "junction, 2"})
  void loopsSpanTheSpaceAndHoldAtLowFrequency(String name, int degree) {
    Mesh mesh = awkward(name);
    Space space = Space.raviartThomas(mesh, degree);
    Function<Double, BoundarySolution> solve =
        k ->
            solver(mesh, degree)
                .maxwell(
                    Scene.of(k, 0)
                        .along(new Vector3d(1, 0, 0))
                        .polarised(ComplexVector.of(new double[] {0, 1, 0})));
    BoundarySolution own = solve.apply(0.7);
    assertEquals(space.size(), own.unknowns());
    SurfaceFunction current =
        SurfaceFunction.of(
            space,
            Galerkin.on(space, space)
                .electric(Kernels.acoustic(0.7), EPS)
                .factor(Tolerance.of(1e-8))
                .solve(Known.field("-[0,1,0]*exp(0.7*i*x1)").integrals(space)));
    assertEquals(
        0, length(Entries.minus(current.means(), own.density())), 1e-3 * length(own.density()));
    assertEquals(
        1e16,
        solve.apply(1e-3).crossSection().orElseThrow()
            / solve.apply(1e-7).crossSection().orElseThrow(),
        1e13);
  }

  /**
   * Outside a dipole, Stratton and Chu's E = 𝓔 j − 𝓗 m holds with j = n × H and m = E × n. On the
   * surface, the operators give half of its tangential part.
   */
  @Test
  void bothOperatorsMeetADipolesTraces() {
    Space space = Space.raviartThomas(Meshes.sphere(32), 3);
    Galerkin galerkin = Galerkin.on(space, space);
    Kernel wave = Kernels.acoustic(0.8);
    Field dipole = Sources.dipole(new Vector3d(), new Vector3d(0, 0, 1), 0.8);
    // With H = curl E/(ik) = −ik (ikr − 1) exp(ikr)/r³ · (x₂, −x₁, 0).
    ComplexVector j =
        Known.field("[n3*x1, n3*x2, -n1*x1-n2*x2]*(-0.8*i*(0.8*i*r-1)*exp(0.8*i*r)/r^3)")
            .values(space);
    ComplexVector m =
        galerkin
            .mass()
            .factor(Tolerance.of(1e-10))
            .solve(
                galerkin
                    .turnedIdentity()
                    .matrix()
                    .apply(new ComplexVector[] {dipole.values(space)})[0]);
    ComplexVector half = Entries.times(dipole.integrals(space), new Complex(0.5, 0));
    ComplexVector misfit =
        Entries.minus(
            Entries.minus(
                galerkin.electric(wave, EPS).apply(j), galerkin.magnetic(wave, EPS).apply(m)),
            half);
    assertEquals(0, length(misfit), 1e-2 * length(half));
    double[][] points = {{0.5, 2, 1}};
    ComplexVector field =
        Entries.minus(
            SurfaceFunction.of(space, j).electricField(wave, points, EPS),
            SurfaceFunction.of(space, m).magneticField(wave, points, EPS));
    assertEquals(0, length(Entries.minus(field, dipole.at(points))), 2e-3 * length(field));
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"588, -1, 3", "48, 2, 1e-2"})
  void blocksKeepTheirTolerance(int n, int degree, double k) {
    Mesh mesh =
        Operators.mapped(
            Meshes.cube(n),
            p -> p.set(p.x * Math.abs(p.x), 0.4 * p.y + 0.1 * Math.sin(3 * p.x), 3 * p.z));
    Space space = degree < 0 ? Space.edges(mesh) : Space.raviartThomas(mesh, degree);
    Galerkin galerkin = Galerkin.on(space, space);
    for (Operator operator : List.of(Operator.ELECTRIC, Operator.MAGNETIC)) {
      H2Matrix a = operator.assemble(galerkin, Kernels.acoustic(k), EPS);
      assertEquals(
          0,
          Operators.worstBlock(
              a, operator.assemble(galerkin, Kernels.acoustic(k), Tolerance.of(1e-6))),
          1e-4,
          operator.name());
    }
  }

  @Test
  void aPlaneGivesTheFieldOfTheBodyAndItsImage() {
    Mesh sheet =
        Operators.mapped(Meshes.refine(Bodies.square(), 1), p -> p.set(p.x, 0.3 * p.y, p.y));
    Mesh both =
        Meshes.repair(
            Operators.union(sheet, Operators.mapped(sheet, p -> p.mul(1, 1, -1))),
            false,
            notice -> {});
    double[][] points = {{0.5, 1, 1}};
    ComplexVector beside =
        solver(sheet, 1)
            .withPlane(2, 0, false)
            .maxwell(
                Scene.of(1, 0)
                    .along(new Vector3d(0.6, 0, -0.8))
                    .polarised(ComplexVector.of(new double[] {0.8, 0, 0.6})))
            .valuesAt(points);
    ComplexVector whole =
        solver(both, 1)
            .maxwell(
                Scene.of(1, 0)
                    .from(
                        Known.field(
                            "[0.8,0,0.6]*exp(i*(0.6*x1-0.8*x3))+[-0.8,0,0.6]*exp(i*(0.6*x1+0.8*x3))")))
            .valuesAt(points);
    assertEquals(0, length(Entries.minus(beside, whole)), 1e-3 * length(whole));
  }

  @Test
  void whatDoesNotFitIsRefused() {
    Mesh ball = Meshes.sphere(8);
    Space edges = Space.edges(ball);
    Map.<String, Executable>of(
            "along the direction",
                () ->
                    solver(ball, 0)
                        .maxwell(
                            Scene.of(1, 0).polarised(ComplexVector.of(new double[] {0, 0, 2}))),
            "kernel acoustic", () -> Galerkin.on(edges, edges).electric(Kernels.laplace(), EPS),
            "Raviart-Thomas fields on both sides",
                () -> Galerkin.on(ball).magnetic(Kernels.acoustic(1), EPS),
            "no layer", () -> Galerkin.on(edges, edges).singleLayer(Kernels.acoustic(1), EPS),
            "from 0 to 6", () -> Space.raviartThomas(ball, 7))
        .forEach(
            (cause, call) ->
                assertTrue(
                    assertThrows(IllegalArgumentException.class, call).getMessage().contains(cause),
                    cause));
  }
}

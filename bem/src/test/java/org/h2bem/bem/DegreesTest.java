package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Polynomials on curved triangles against closed forms, tighter assemblies and another integration.
 */
class DegreesTest {
  private static final double[][] POINTS = {{0, 0, 3}, {0, 0, -1.5}, {2, 0, 1}};
  private static final Vector3d UP = new Vector3d(0, 0, 1);
  private static final String[] HARMONICS = {"1", "x3", "x1*x2"};

  private static double distance(ComplexVector a, ComplexVector b) {
    return Arrays.stream(Entries.moduli(Entries.minus(a, b))).max().orElseThrow()
        / Arrays.stream(Entries.moduli(b)).max().orElseThrow();
  }

  /** G, K and W for the harmonics of a degree. */
  private static Complex[] eigenvalues(int l, double k) {
    if (k == 0) {
      return new Complex[] {
        new Complex(1.0 / (2 * l + 1), 0),
        new Complex(-0.5 / (2 * l + 1), 0),
        new Complex(l * (l + 1.0) / (2 * l + 1), 0)
      };
    }
    Complex h = Bodies.hankel(l, k);
    Complex slope = Bodies.slope(l, k);
    return new Complex[] {
      h.times(new Complex(0, k * h.re())),
      slope.times(h.re()).plus(h.times(slope.re())).times(new Complex(0, k * k / 2)),
      slope.times(new Complex(0, -k * k * k * slope.re()))
    };
  }

  /** The largest error of the Rayleigh quotients of the leading harmonics. */
  private static double eigenvalueError(int triangles, int degree, double k, double eps) {
    Mesh ball = Meshes.sphere(triangles);
    Operator[] operators = {Operator.SINGLE, Operator.DOUBLE, Operator.HYPERSINGULAR};
    double worst = 0;
    for (int o = 0; o < 3; o++) {
      Space space = o == 2 ? Space.continuous(ball, degree + 1) : Space.discontinuous(ball, degree);
      Galerkin galerkin = Galerkin.on(space, space);
      H2Matrix a =
          operators[o].assemble(
              galerkin, k == 0 ? Kernels.laplace() : Kernels.acoustic(k, 0), Tolerance.of(eps));
      for (int l = 0; l < HARMONICS.length; l++) {
        ComplexVector x = Field.of(HARMONICS[l], Map.of()).values(space);
        ComplexVector image = a.apply(x);
        double square = Operators.dot(x.real(), galerkin.mass().apply(x.real()));
        worst =
            Math.max(
                worst,
                new Complex(
                        Operators.dot(x.real(), image.real()),
                        Operators.dot(x.real(), image.imag()))
                    .times(-1 / square)
                    .plus(eigenvalues(l, k)[o])
                    .abs());
      }
    }
    return worst;
  }

  @Test
  void eigenvaluesConvergeExponentially() {
    double before = eigenvalueError(32, 0, 0, 1e-4);
    for (int degree = 2; degree <= 4; degree += 2) {
      double error = eigenvalueError(32, degree, 0, 1e-5);
      assertTrue(error < before / 30, degree + ": " + error + " after " + before);
      before = error;
    }
  }

  @ParameterizedTest
  @Tag("long")
  @ValueSource(doubles = {0, 2})
  void eigenvaluesAreMetToEightDigits(double k) {
    assertEquals(0, eigenvalueError(32, 7, k, 1e-8), 1e-8);
  }

  private static BoundarySolver solver(Mesh mesh, int degree, double eps) {
    return BoundarySolver.on(Galerkin.on(mesh), Tolerance.of(eps))
        .with(Tolerance.of(1e-2), Tolerance.of(1e-11))
        .withDegree(degree);
  }

  @Test
  void capacitancesAreMetToEightDigits() {
    assertEquals(
        1,
        solver(Bodies.torus(), 5, 1e-8).capacitance().matrix()[0][0]
            / (4 * Math.PI * 2.43167041245346),
        1e-8);
    assertEquals(
        1,
        solver(Bodies.spheroid(72), 4, 1e-7).capacitance().matrix()[0][0]
            / Bodies.spheroidCapacitance(),
        1e-8);
  }

  @Test
  @Tag("long")
  void dragAndWavesAreMetToEightDigits() {
    assertEquals(
        1,
        solver(Bodies.spheroid(32), 6, 1e-8)
                .dirichletOf(Kernels.stokes(1), Side.EXTERIOR, Field.of("[1,0,0]", Map.of()))
                .total()
                .real()[0]
            / Bodies.spheroidDrag(),
        1e-8);
    BoundarySolver ball = solver(Meshes.sphere(72), 6, 1e-8);
    assertEquals(
        0,
        distance(ball.scatter(2, 0, UP).valuesAt(POINTS), Bodies.scattered(2, null, POINTS)),
        1e-8);
    assertEquals(
        0,
        distance(
            ball.scatter(2, 0, UP, 0, 0).valuesAt(POINTS),
            Bodies.scattered(2, Complex.ZERO, POINTS)),
        1e-8);
  }

  @Test
  void potentialsHoldCloseToTheSurface() {
    double[][] points = {{0, 0, 2}, {0.6 * 1.00001, 0, 0.8 * 1.00001}};
    BoundarySolution flow =
        solver(Meshes.sphere(32), 4, 1e-6)
            .neumannOf(Kernels.laplace(), Side.EXTERIOR, Field.of("n3", Map.of()));
    assertEquals(
        0, distance(flow.valuesAt(points), Field.of("-x3/(2*r^3)", Map.of()).at(points)), 1e-4);
  }

  /** Of the second degree, and stretched up to so many times. */
  private static UnaryOperator<Vector3d> randomMap(Random random, double most) {
    double[] c = random.doubles(3, -0.12, 0.12).toArray();
    double stretch = Math.pow(most, random.nextDouble());
    return p ->
        new Vector3d(
            stretch * (p.x + c[0] * p.y * p.z), p.y + c[1] * p.x * p.x, p.z + c[2] * p.x * p.y);
  }

  private static IntStream seeds() {
    return IntStream.range(0, Operators.FULL ? 5 : 1).map(seed -> seed + 2500);
  }

  @Test
  void blocksAndProductsKeepTheirTolerance() {
    checkBlocks(2500, false);
  }

  /** With the gap 0.04, stretches up to 6, tolerances down to 1e-4, and a reference at ε/300. */
  @ParameterizedTest
  @Tag("long")
  @ValueSource(ints = {2500, 2501, 2502, 2503, 2504, 2505, 2506, 2507, 2508, 2509})
  void hardBlocksKeepTheirTolerance(int seed) {
    checkBlocks(seed, true);
  }

  private static void checkBlocks(int seed, boolean hard) {
    double centre = hard ? 1.02 : 1.1;
    Random random = new Random(seed * 7919L);
    Kernel kernel =
        List.of(
                Kernels.laplace(),
                Kernels.formula("exp(-r^2)/r", Map.of()),
                Kernels.acoustic(1.5, 0),
                Kernels.stokes(1),
                Kernels.yukawa(3))
            .get(seed % 5);
    int degree = kernel.dimension() == 1 ? 1 + random.nextInt(3) : 1;
    Mesh mesh =
        Bodies.bent(
            seed % 2 == 0
                ? Meshes.sphere(hard ? 128 : 72)
                : Bodies.spheres(32, -centre, 1, centre, 1),
            randomMap(random, hard ? 6 : 4));
    Space test = Space.discontinuous(mesh, degree);
    Galerkin galerkin =
        Galerkin.on(test, random.nextBoolean() ? test : Space.continuous(mesh, degree + 1))
            .with(Partitioning.of(8, 2));
    Layer layer = kernel.dimension() == 1 && random.nextBoolean() ? Layer.DOUBLE : Layer.SINGLE;
    double eps = Math.pow(10, -2 - (hard ? 2 : 1.5) * random.nextDouble());
    H2Matrix a = galerkin.operator(layer, kernel, Tolerance.of(eps));
    assertEquals(
        0,
        Operators.worstBlock(
            a, galerkin.operator(layer, kernel, Tolerance.of(eps / (hard ? 300 : 50)))),
        eps);
    Operators.assertContract(a, a.transpose(), eps);
  }

  @ParameterizedTest
  @Tag("long")
  @MethodSource("seeds")
  void pairsMatchAnotherIntegration(int seed) {
    Random random = new Random(seed * 104729L);
    UnaryOperator<Vector3d> map = randomMap(random, 6);
    // A roof, a triangle at its corner, and one a narrow gap above it.
    Mesh flat =
        Mesh.of(
            new double[] {
              0, 0, 0, 1, 0, 0, 0, 1, 0, 0.8, 0.9, -0.4, -1, -0.2, 0.1, -0.3, -1, 0, 0.1, 0, 0.06,
              1, 0.2, 0.08, 0, 0.9, 0.1
            },
            new int[] {0, 1, 2, 2, 1, 3, 0, 4, 5, 6, 7, 8});
    int degree = 1 + random.nextInt(5);
    Space space = Space.discontinuous(Bodies.bent(flat, map), degree);
    double[] f =
        Field.of("(1 + x1 - x2/2)^" + degree, Map.of())
            .values(Space.discontinuous(flat, degree))
            .real();
    int count = f.length / 4;
    double kappa = 2 * random.nextDouble();
    Layer layer = Layer.values()[seed % 2];
    double[][] a =
        Galerkin.on(space, space)
            .operator(layer, Kernels.yukawa(kappa), Tolerance.of(1e-7))
            .toDense();
    double[] found =
        IntStream.range(0, 4)
            .mapToDouble(
                j ->
                    IntStream.range(0, count * count)
                        .mapToDouble(
                            k ->
                                f[k / count]
                                    * a[k / count][count * j + k % count]
                                    * f[count * j + k % count])
                        .sum())
            .toArray();
    double[] expected =
        IntStream.range(0, 4)
            .parallel()
            .mapToDouble(
                j ->
                    new CurvedOracle(flat, map)
                        .pair(
                            0,
                            j,
                            p -> Math.pow(1 + p.x - p.y / 2, degree),
                            (d, normal) -> {
                              double r = d.length();
                              return Math.exp(-kappa * r)
                                  / (4 * Math.PI * r)
                                  * (layer == Layer.SINGLE
                                      ? 1
                                      : (1 + kappa * r) * d.dot(normal) / (r * r));
                            }))
            .toArray();
    double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertArrayEquals(Arrays.copyOf(expected, 3), Arrays.copyOf(found, 3), 2e-5 * size);
    // Across the gap, the oracle itself moves by 1e-4 when its rule is halved.
    assertEquals(expected[3], found[3], 2e-4 * size);
  }

  @Test
  void matricesOfADegreeAreSavedAndFactored(@TempDir Path folder) throws IOException {
    Space space = Space.discontinuous(Bodies.spheroid(32), 2);
    Galerkin.on(space, space)
        .singleLayer(Kernels.laplace(), Tolerance.of(1e-5))
        .save(folder.resolve("g.h2"));
    double[] ones = Field.of("1", Map.of()).integrals(space).real();
    assertEquals(
        1,
        Operators.dot(
                ones, H2Matrix.load(folder.resolve("g.h2")).factor(Tolerance.of(1e-8)).solve(ones))
            / Bodies.spheroidCapacitance(),
        1e-4);
  }
}

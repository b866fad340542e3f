package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.Compute;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.netlib.util.intW;

/** Factorisations and matrix functions of boundary operators against dense LAPACK. */
class FunctionsTest {
  private static final Dense DENSE = Compute.standard().dense();

  private static Galerkin on(String name) throws IOException {
    assumeTrue(
        name.equals("sphere") || Operators.FULL, "the graded meshes are left to -Dh2bem.allMeshes");
    return Galerkin.on(
            name.equals("sphere") ? Meshes.sphere(648) : Meshes.read(Operators.shared(name)))
        .with(Partitioning.of(16, 4));
  }

  private static Matrix dense(H2Matrix a) {
    return new Expansion(a.nested(), DENSE).dense(BlockTree.ROOT);
  }

  /** f(A) for a symmetric matrix and any f, from its eigenvectors. */
  private static Function<DoubleUnaryOperator, Matrix> functions(Matrix a) {
    int n = a.rows();
    double[] vectors = a.toArray();
    double[] values = new double[n];
    JavaLAPACK.getInstance()
        .dsyev("V", "L", n, vectors, n, values, new double[64 * n], 64 * n, new intW(0));
    return f -> {
      Matrix scaled = Matrix.of(n, n, vectors);
      IntStream.range(0, n)
          .forEach(j -> scaled.columnRange(j, j + 1).scale(f.applyAsDouble(values[j])));
      return DENSE.times(scaled, Matrix.of(n, n, vectors).transpose());
    };
  }

  /** From below, by many steps of the dense power iteration. */
  private static double norm(Matrix a) {
    Matrix v = Matrix.of(a.columns(), 1, new Random(1).doubles(a.columns(), -1, 1).toArray());
    for (int step = 0; step < 40; step++) {
      v = DENSE.times(a.transpose(), DENSE.times(a, v.scale(1 / DENSE.frobenius(v))));
    }
    return Math.sqrt(DENSE.frobenius(v));
  }

  private static double distance(Matrix exact, Matrix other) {
    Matrix difference = other.copy();
    DENSE.add(-1, exact, difference);
    return norm(difference) / norm(exact);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sphere", "cabinet_graded_v41.msh"})
  void theThreeFunctionsMatchLapack(String mesh) throws IOException {
    H2Matrix g = on(mesh).singleLayer(Kernels.laplace(), Tolerance.of(1e-7));
    H2Matrix heat = g.scaled(-6 / g.norm());
    Matrix a = dense(g);
    Function<DoubleUnaryOperator, Matrix> of = functions(a);
    double rate = -6 / g.norm();
    Matrix inverse = of.apply(x -> 1 / x);
    Matrix root = of.apply(Math::sqrt);
    Matrix exponential = of.apply(x -> Math.exp(rate * x));
    for (double eps :
        Operators.FULL ? new double[] {1e-2, 1e-4, 1e-6, 1e-8} : new double[] {1e-2, 1e-8}) {
      Tolerance tolerance = Tolerance.of(eps);
      assertTrue(distance(inverse, dense(g.inverse(tolerance))) <= 1.1 * eps, "inverse " + eps);
      Matrix x = dense(g.sqrt(tolerance));
      assertTrue(distance(a, DENSE.times(x, x)) <= 1.1 * eps, "square of the root " + eps);
      assertTrue(
          distance(root, x) <= Math.min(Math.sqrt(eps), eps * Math.sqrt(norm(a) * norm(inverse))),
          "root " + eps);
      assertTrue(
          distance(exponential, dense(heat.exp(tolerance))) <= 3 * eps, "exponential " + eps);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-8})
  @Tag("long")
  void complexAndUnsymmetricMatricesAreInverted(double eps) {
    Galerkin galerkin = Galerkin.on(Meshes.sphere(648)).with(Partitioning.of(16, 4));
    for (H2Matrix a :
        List.of(
            galerkin.singleLayer(Kernels.acoustic(2), Tolerance.of(1e-5)),
            galerkin
                .doubleLayer(Kernels.laplace(), Tolerance.of(1e-5))
                .plus(galerkin.mass().scaled(-0.5), Tolerance.of(1e-8)))) {
      Matrix product = DENSE.times(dense(a), dense(a.inverse(Tolerance.of(eps))));
      assertTrue(distance(Matrix.identity(product.rows(), product.rows()), product) <= 1.1 * eps);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sphere", "cabinet_graded_v41.msh", "cube_graded_misoriented_v22.msh"})
  void factorsMatchLapack(String mesh) throws IOException {
    Galerkin galerkin = on(mesh);
    for (H2Matrix a :
        List.of(
            galerkin.singleLayer(Kernels.laplace(), Tolerance.of(1e-6)),
            galerkin
                .doubleLayer(Kernels.laplace(), Tolerance.of(1e-6))
                .plusDiagonal(
                    Entries.scaled(Operators.areas(galerkin.assembler().mesh()), -0.5)))) {
      int n = a.rows();
      double[] lu =
          Arrays.stream(a.transpose().toDense()).flatMapToDouble(Arrays::stream).toArray();
      double[] b = new Random(1).doubles(n, -1, 1).toArray();
      double[] x = b.clone();
      LAPACK.getInstance().dgesv(n, 1, lu, n, new int[n], x, n, new intW(0));
      double logarithm =
          IntStream.range(0, n).mapToDouble(i -> Math.log(Math.abs(lu[i * n + i]))).sum();
      for (double eps = 1e-2; eps > 5e-11; eps /= 100) {
        Factorization f = a.factor(Tolerance.of(eps));
        assertTrue(
            distance(Matrix.of(n, 1, x), Matrix.of(n, 1, f.solve(b))) <= 10 * eps
                && f.error() <= 10 * eps,
            mesh + eps);
        assertEquals(logarithm, f.logDeterminant(), 10 * eps + 1e-9);
      }
    }
  }

  @Test
  void singularAndIndefiniteMatricesFailClearly() throws IOException {
    H2Matrix g = on("sphere").singleLayer(Kernels.laplace(), Tolerance.of(1e-4));
    H2Matrix indefinite = g.plusDiagonal(-g.norm() / 10);
    double[] holes = IntStream.range(0, g.rows()).mapToDouble(i -> i == 9 ? 0 : 1).toArray();
    Tolerance tolerance = Tolerance.of(1e-4);
    Map<String, Runnable> faults =
        Map.of(
            "singular",
            () -> g.scaled(holes, holes).inverse(tolerance),
            "indefinite",
            () -> indefinite.sqrt(tolerance),
            "semidefinite",
            () -> indefinite.multiply(g, tolerance, ProductMethod.LINEAR).matrix().sqrt(tolerance),
            "overflows",
            () -> g.scaled(1e3 / g.norm()).exp(tolerance));
    faults.forEach(
        (cause, run) ->
            assertTrue(
                assertThrows(ArithmeticException.class, run::run).getMessage().contains(cause),
                cause));
  }

  private static H2Matrix evaluate(String text, Mesh mesh) {
    Tolerance tolerance = Tolerance.of(1e-5);
    return Expression.of(text, Map.of(), Set.of())
        .evaluate(
            new Expression.Operators(Galerkin.on(mesh), Kernels.laplace(), tolerance),
            Map.of(),
            tolerance,
            step -> assertTrue(step.error() < 1e-4));
  }

  @Test
  void theDirichletToNeumannMapHasTheEigenvaluesL() {
    Mesh mesh = Meshes.sphere(1152);
    H2Matrix map = evaluate("inv(G) * (M/2 + K)", mesh);
    List<String> harmonics = List.of("1", "x1", "x1*x2", "x1*x2*x3");
    for (int l = 0; l < harmonics.size(); l++) {
      double[] y = Field.of(harmonics.get(l), Map.of()).means(mesh).real();
      double[] weighted = Galerkin.on(mesh).mass().apply(y);
      assertEquals(
          l,
          Operators.dot(weighted, map.apply(y)) / Operators.dot(weighted, y),
          0.01 * l * l + 1e-3);
    }
  }

  @Test
  @Tag("long")
  void calderonsIdentityEmergesUnderRefinement() {
    for (List<Mesh> meshes :
        List.of(
            List.of(Meshes.sphere(128), Meshes.sphere(512)),
            List.of(Meshes.cube(192), Meshes.cube(768)))) {
      double[] shares =
          meshes.stream()
              .mapToDouble(
                  mesh ->
                      evaluate("K*inv(M)*G - G*inv(M)*K'", mesh).norm()
                          / evaluate("K*inv(M)*G", mesh).norm())
              .toArray();
      assertTrue(shares[1] < 0.6 * shares[0] && shares[1] < 0.02, Arrays.toString(shares));
    }
  }
}

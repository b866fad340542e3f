package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sums, products and scalings of real, complex and 3 × 3 matrices against dense arithmetic. */
class AlgebraTest {
  private static final double[][] POINTS = Complexes.points(230, 1);

  private static H2Matrix matrix(PointKernel kernel, double eps, double eta) {
    return H2Matrix.ofPoints(
        POINTS, POINTS, kernel, Tolerance.of(eps), Partitioning.of(8, eta), Compute.standard());
  }

  /** Every block within ε, up to rounding in terms of this size. */
  private static void assertContract(Complexes exact, H2Matrix result, double eps, double terms) {
    Complexes difference = Complexes.of(result).plus(exact.scaled(-1, 0));
    int[] rows = result.structure().rowOrder();
    int[] columns = result.transpose().structure().rowOrder();
    for (Structure.Block b : result.structure().blocks()) {
      int[] t = Arrays.copyOfRange(rows, b.rowStart(), b.rowEnd());
      int[] s = Arrays.copyOfRange(columns, b.columnStart(), b.columnEnd());
      assertTrue(difference.norm(t, s) <= eps * exact.norm(t, s) + 1e-14 * terms, b.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-6, 1e-8, 1e-10})
  void productsKeepTheBound(double eps) {
    H2Matrix real = matrix(Complexes.SKEW, 1e-8, 1);
    H2Matrix coarse = matrix(PointKernel.symmetric(Complexes.WAVE), 1e-2, 2);
    H2Matrix wave = matrix(Complexes.WAVE, 1e-9, 1);
    H2Matrix tensor = matrix(PointKernel.symmetric(Complexes.TENSOR), 1e-7, 2);
    for (List<H2Matrix> pair :
        List.of(
            List.of(coarse, coarse),
            List.of(real, wave.adjoint()),
            List.of(wave.transpose(), real),
            List.of(tensor, tensor))) {
      Complexes exact = Complexes.of(pair.get(0)).times(Complexes.of(pair.get(1)));
      for (ProductMethod method : List.of(ProductMethod.BASIS_TREE, ProductMethod.LINEAR)) {
        Product product = pair.get(0).multiply(pair.get(1), Tolerance.of(eps), method);
        assertContract(exact, product.matrix(), eps, pair.get(0).norm() * pair.get(1).norm());
        assertTrue(Arrays.stream(product.blockErrors()).max().orElseThrow() <= eps);
      }
    }
    H2Matrix gram = real.times(real.transpose(), Tolerance.of(eps));
    assertTrue(gram.isSymmetric());
    assertContract(
        Complexes.of(real).times(Complexes.of(real.transpose())), gram, eps, gram.norm());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-6, 1e-8, 1e-10})
  @Tag("long")
  void sumsKeepTheBoundWhereTermsCancelAndBlocksDiffer(double eps) {
    Tolerance tolerance = Tolerance.of(eps);
    for (PointKernel kernel :
        List.of(Complexes.SKEW, Complexes.WAVE, PointKernel.symmetric(Complexes.TENSOR))) {
      H2Matrix a = matrix(kernel, 1e-11, 4);
      H2Matrix b = matrix(kernel, 1e-3, 0.4).scaled(-1);
      Complexes sum = Complexes.of(a).plus(Complexes.of(b));
      assertContract(sum, a.plus(b, tolerance), eps, a.norm());
      assertContract(sum, b.plus(a, tolerance), eps, a.norm());
      assertContract(Complexes.of(a), a.truncate(tolerance), eps, a.norm());
      H2Matrix square = a.times(a, Tolerance.of(1e-3)).scaled(-1);
      assertContract(
          Complexes.of(a).times(Complexes.of(a)).plus(Complexes.of(square)),
          a.timesPlus(a, square, tolerance),
          eps,
          square.norm());
      assertTrue(a.plus(a.scaled(-1), tolerance).norm() <= 1e-14 * a.norm());
    }
  }

  @Test
  void scalingsTransposesAndVectorsAreExact() {
    double[] left = new Random(1).doubles(POINTS.length, -3, 3).toArray();
    double[] right = new Random(2).doubles(POINTS.length, 0, 1).map(x -> x < 0.2 ? 0 : x).toArray();
    for (PointKernel kernel : List.of(Complexes.SKEW, Complexes.WAVE, Complexes.COVARIANCE)) {
      H2Matrix a = matrix(kernel, 1e-3, 2);
      Complexes dense = Complexes.of(a);
      assertContract(dense.scaled(2, -3), a.scaled(2, -3), 0, 4 * a.norm());
      assertContract(
          Complexes.diagonal(left).times(dense).times(Complexes.diagonal(right)),
          a.scaled(left, right),
          0,
          4 * a.norm());
      assertContract(dense.transpose(1), a.transpose(), 0, a.norm());
      assertContract(dense.transpose(-1), a.adjoint(), 0, a.norm());
      assertEquals(a.isSymmetric(), a.scaled(left, left).isSymmetric());
      ComplexVector image = a.apply(new ComplexVector(left, right));
      Complexes terms =
          dense.times(Complexes.diagonal(left).plus(Complexes.diagonal(right).scaled(0, 1)));
      assertEquals(Arrays.stream(terms.real()[7]).sum(), image.real()[7], 1e-13 * a.norm());
      assertEquals(Arrays.stream(terms.imag()[7]).sum(), image.imag()[7], 1e-13 * a.norm());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 2500})
  void complexAndMatrixKernelsOnPointsHaveTheirEntries(int n) {
    double[][] points = Complexes.points(n, 2);
    H2Matrix wave =
        H2Matrix.ofPoints(points, PointKernel.symmetric(Complexes.WAVE), Tolerance.of(1e-6));
    H2Matrix tensor = H2Matrix.ofPoints(points, Complexes.TENSOR, Tolerance.of(1e-6));
    double[] unit = new double[3 * n];
    unit[5] = 1;
    ComplexVector column = wave.apply(ComplexVector.of(Arrays.copyOf(unit, n)));
    double[] third = tensor.apply(unit);
    for (int i = 0; i < n; i++) {
      double r = Complexes.distance(points[i], points[5]);
      assertEquals(Math.cos(4 * r) / (r + 0.05), column.real()[i], 1e-4);
      assertEquals(Math.sin(4 * r) / (r + 0.05), column.imag()[i], 1e-4);
      assertEquals(1 / (Complexes.distance(points[i], points[1]) + 0.05), third[3 * i + 2], 1e-4);
    }
  }

  /** A kernel that ends at a distance gives zero blocks and bases of rank zero. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.4})
  void complexMatricesWithZeroBlocksTakeTwoNumbersAnEntry(double reach) {
    H2Matrix real =
        matrix((x, y) -> Math.max(0, reach - Complexes.distance(x, y)), 1e-9, 1).plusDiagonal(1);
    H2Matrix a = real.scaled(0.6, 0.8);
    assertEquals(2 * real.storageBytes(), a.storageBytes());
    Tolerance tolerance = Tolerance.of(1e-8);
    Complexes square = Complexes.of(a).times(Complexes.of(a));
    for (ProductMethod method : List.of(ProductMethod.BASIS_TREE, ProductMethod.LINEAR)) {
      assertContract(square, a.multiply(a, tolerance, method).matrix(), 1e-8, a.norm() * a.norm());
    }
    assertContract(square, a.timesPlus(a, a.scaled(0), tolerance), 1e-8, a.norm() * a.norm());
    Factorization factors = a.factor(tolerance);
    assertEquals(real.factor(tolerance).logDeterminant(), factors.logDeterminant(), 1e-5);
    double[] x = new Random(1).doubles(POINTS.length).toArray();
    assertArrayEquals(x, factors.solve(a.apply(ComplexVector.of(x))).real(), 1e-6);
  }
}

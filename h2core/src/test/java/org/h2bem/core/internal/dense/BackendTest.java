package org.h2bem.core.internal.dense;

import static org.h2bem.core.internal.RandomMatrices.assertClose;
import static org.h2bem.core.internal.RandomMatrices.minus;
import static org.h2bem.core.internal.RandomMatrices.times;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.h2bem.core.internal.RandomMatrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One suite for all back ends, with empty, tall and wide input. */
class BackendTest {
  private static final int[] SIZES = {0, 1, 3, 7, 8, 9, 17, 25, 33, 70, 201};

  private final RandomMatrices random = new RandomMatrices(1);

  enum Backend {
    TUNED,
    WITHOUT_VECTORS,
    REFERENCE,
    SYSTEM
  }

  private static Dense load(Backend backend) {
    assumeTrue(
        backend != Backend.SYSTEM || Backends.system().isPresent(),
        "this system has no native BLAS");
    return switch (backend) {
      case TUNED -> Backends.tuned();
      case WITHOUT_VECTORS -> Backends.withoutVectors();
      case REFERENCE -> Backends.reference();
      case SYSTEM -> Backends.system().orElseThrow();
    };
  }

  /** A view into a larger matrix, in either layout. */
  private Matrix view(int rows, int columns, boolean transposed) {
    return transposed
        ? view(columns, rows, false).transpose()
        : random.matrix(rows + 3, columns + 1).rowRange(2, rows + 2).columnRange(1, columns + 1);
  }

  @ParameterizedTest
  @EnumSource
  void productsMatchTheSchoolbookAndTouchNothingElse(Backend backend) {
    Dense dense = load(backend);
    Random choice = new Random(2);
    for (int round = 0; round < 600; round++) {
      int[] size = choice.ints(3, 0, SIZES.length).map(i -> SIZES[i]).toArray();
      Matrix a = view(size[0], size[1], choice.nextBoolean());
      Matrix b = view(size[1], size[2], choice.nextBoolean());
      Matrix whole = random.matrix(size[0] + 9, size[2]);
      Matrix expected = whole.copy();
      expected.rowRange(1, size[0] + 1).assign(minus(whole.rowRange(1, size[0] + 1), times(a, b)));
      Matrix actual = choice.nextBoolean() ? whole : whole.transpose().copy().transpose();
      dense.addProduct(-1, a, b, actual.rowRange(1, size[0] + 1));
      assertClose(expected, actual);
      Matrix sum = view(size[0], size[1], choice.nextBoolean());
      Matrix difference = minus(sum, a);
      dense.add(-1, a, sum);
      assertClose(difference, sum);
    }
  }

  /** U diag(scale · 3⁻ᵏ) Vᵀ. */
  private Matrix graded(int rows, int columns, double scale) {
    int rank = Math.min(rows, columns);
    Matrix u = RandomMatrices.DENSE.lapack().svd(random.matrix(rows, rank)).left();
    for (int k = 0; k < rank; k++) {
      u.columnRange(k, k + 1).scale(scale * Math.pow(3, -k));
    }
    return times(
        u, RandomMatrices.DENSE.lapack().svd(random.matrix(columns, rank)).left().transpose());
  }

  @ParameterizedTest
  @EnumSource
  void pivotedQrReportsItsTrueErrorAtAnyScale(Backend backend) {
    Dense dense = load(backend);
    for (int[] shape : new int[][] {{0, 5}, {5, 0}, {1, 1}, {90, 30}, {13, 70}}) {
      for (double scale : new double[] {1e-200, 1, 1e200}) {
        for (double eps : new double[] {1e-2, 1e-6, 1e-12}) {
          Matrix a = graded(shape[0], shape[1], scale);
          PivotedQr qr = PivotedQr.of(dense, a.paddedCopy(), eps, 0);
          assertEquals(dense.frobenius(minus(a, times(qr.q(), qr.r()))), qr.error(), 1e-14 * scale);
          assertTrue(qr.error() <= eps * scale);
          assertTrue(qr.rank() <= 4 - Math.log(eps) / Math.log(3), "rank " + qr.rank());
          assertTrue(
              minus(Matrix.identity(qr.rank(), qr.rank()), times(qr.q().transpose(), qr.q()))
                      .maxAbs()
                  < 1e-10);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void dominantBasisIsAccurateAndNearlyOptimal(Backend backend) {
    Dense dense = load(backend);
    for (int[] shape : new int[][] {{0, 4}, {6, 0}, {1, 9}, {40, 300}, {75, 28}}) {
      for (double norm : new double[] {0.5, 1e2, 1e5, 1e11}) {
        Matrix m = graded(shape[0], shape[1], norm);
        ColumnSpace space = new ColumnSpace(dense, m.rows());
        space.add(m.columnRange(0, m.columns() / 2), 1);
        space.add(m.columnRange(m.columns() / 2, m.columns()).copy().scale(0.25), 4);
        Matrix q = space.dominantBasis();
        assertClose(Matrix.identity(q.columns(), q.columns()), times(q.transpose(), q));
        assertTrue(dense.spectralNorm(minus(m, times(q, times(q.transpose(), m)))) <= 1.001);
        assertTrue(
            q.columns() <= Math.ceil(Math.log(norm) / Math.log(3)) + 1, "rank " + q.columns());
        Matrix condensed = space.condensed();
        assertClose(times(m, m.transpose()), times(condensed, condensed.transpose()));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void nanIsAnErrorNotAResult(Backend backend) {
    Dense dense = load(backend);
    Matrix a = Matrix.of(2, 2, new double[] {1, Double.NaN, 0, 1});
    assertThrows(ArithmeticException.class, () -> PivotedQr.of(dense, a.paddedCopy(), 1e-4, 0));
    assertThrows(ArithmeticException.class, () -> dense.spectralNorm(a));
  }

  @Test
  void vectorLoopsMatchTheScalarOnes() {
    double[] x = new Random(3).doubles(4096, -700, 700).toArray();
    System.arraycopy(
        new double[] {0, -800, 800, Double.NaN, 1e-300, Double.NEGATIVE_INFINITY}, 0, x, 0, 6);
    double[][] points = {
      random.matrix(4096, 1).toArray(),
      random.matrix(4096, 1).toArray(),
      random.matrix(4096, 1).toArray()
    };
    double[] q = {9, 0.3, -2, 1};
    List<BiConsumer<Lanes, double[]>> loops =
        List.of(
            (lanes, out) -> lanes.exp(x, out, out.length),
            (lanes, out) -> lanes.sineAndCosine(x, new double[x.length], out, out.length),
            (lanes, out) -> lanes.sineAndCosine(x, out, new double[x.length], out.length),
            (lanes, out) -> lanes.sqrt(x, out, out.length),
            (lanes, out) -> lanes.reciprocal(3, x, out, out.length),
            (lanes, out) -> lanes.affine(x, 2, 5, out, out.length),
            (lanes, out) -> lanes.add(x, 2, points[0], out, out.length),
            (lanes, out) -> lanes.multiply(x, points[0], out, out.length),
            (lanes, out) -> lanes.divide(x, points[0], out, out.length),
            (lanes, out) -> lanes.squaredDistances(points, q, 1, out, 8, out.length - 8),
            (lanes, out) -> lanes.projections(points, points, q, 1, out, 0, out.length),
            (lanes, out) -> lanes.projections(points, q, q, 1, out, 0, out.length));
    for (int k = 0; k < loops.size(); k++) {
      double[] expected = new double[x.length];
      double[] actual = new double[x.length];
      loops.get(k).accept(new ScalarLanes(), expected);
      loops.get(k).accept(Backends.lanes(), actual);
      for (int i = 0; i < x.length; i++) {
        double size = k == 0 ? Math.abs(expected[i]) : Math.max(5, Math.abs(expected[i]));
        assertEquals(
            expected[i],
            actual[i],
            Double.isFinite(size) ? 2e-15 * size : 0,
            "loop " + k + " at " + x[i]);
      }
    }
  }

  /** A complex view into a larger matrix, in either layout. */
  private Matrix complexView(int rows, int columns, boolean transposed) {
    return transposed
        ? complexView(columns, rows, false).transpose()
        : view(2 * rows, columns, false).asComplex();
  }

  @Test
  void aComplexMatrixHasTheEntriesOfItsRealForm() {
    Matrix m = Matrix.of(2, 2, new double[] {1, 2, 3, 4}).asComplex();
    assertArrayEquals(new double[] {1, 2, -2, 1, 3, 4, -4, 3}, m.toArray());
    assertArrayEquals(new double[] {1, -2, 3, -4}, m.transpose().copy().stored().toArray());
    assertEquals(-4, m.get(0, 3));
    assertEquals(3, m.transpose().get(3, 1));
  }

  @ParameterizedTest
  @EnumSource
  void complexAndMixedProductsMatchTheSchoolbook(Backend backend) {
    Dense dense = load(backend).over(true);
    Random choice = new Random(3);
    for (int round = 0; round < 200; round++) {
      int[] size = choice.ints(3, 0, SIZES.length).map(i -> Math.min(SIZES[i], 101)).toArray();
      Matrix a = complexView(size[0], size[1], choice.nextBoolean());
      Matrix b = complexView(size[1], size[2], choice.nextBoolean());
      Matrix c = complexView(size[0], size[2], choice.nextBoolean());
      Matrix expected = minus(RealForm.written(c), times(a, b));
      dense.addProduct(-1, a, b, c);
      assertClose(expected, RealForm.written(c));
      Matrix vectors = random.matrix(1 + round % 2, a.rows());
      assertClose(times(vectors, a), dense.times(vectors, a));
    }
  }

  @ParameterizedTest
  @EnumSource
  void complexFactorsGiveTheMatrixBack(Backend backend) {
    Dense dense = load(backend).over(true);
    for (int n : new int[] {1, 4, 13, 40}) {
      Matrix a = complexView(n, n, false).copy();
      Matrix identity = Matrix.identity(2 * n, 2 * n);
      Matrix wide =
          dense.times(complexView(n, (n + 1) / 2, true), complexView((n + 1) / 2, 50, false));
      PivotedQr qr = PivotedQr.of(dense, wide.paddedCopy(), 1e-10, 0);
      assertEquals((n + 1) / 2 * 2, qr.rank());
      assertClose(RealForm.written(wide), times(qr.q(), qr.r()));
      Scaling scaling = Scaling.lu(dense, a).rotatedTo(dense, qr.q());
      assertTrue(
          minus(times(times(scaling.left(), a), scaling.right().transpose()), identity).maxAbs()
              < 1e-10);
      for (double weight : new double[] {1e2, 1e11}) {
        ColumnSpace space = new ColumnSpace(dense, 2 * n);
        space.add(wide, weight);
        Matrix q = space.dominantBasis();
        assertTrue(
            weight
                    * dense.spectralNorm(
                        minus(times(q, times(q.transpose(), wide)), RealForm.written(wide)))
                <= 1);
        Matrix root = space.condensed().scale(1 / weight);
        assertTrue(
            minus(times(root, root.transpose()), times(wide, wide.transpose())).maxAbs() < 1e-8);
      }
    }
  }
}

package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
  private static final Tolerance TOLERANCE = Tolerance.of(1e-5);
  @TempDir private Path folder;

  private static H2Matrix matrix(PointKernel kernel, int n) {
    double[][] points = Complexes.points(n, 3);
    return H2Matrix.ofPoints(
        points,
        points,
        kernel,
        TOLERANCE,
        Partitioning.of(n < 100 ? 4 : 32, 2),
        Compute.standard());
  }

  private static void assertSameBits(ComplexVector expected, ComplexVector actual) {
    assertArrayEquals(expected.real(), actual.real());
    assertArrayEquals(expected.imag(), actual.imag());
  }

  @Test
  void whatIsLoadedGivesTheSameBits() throws IOException {
    Path file = folder.resolve("a.h2");
    ComplexVector x =
        new ComplexVector(
            new Random(1).doubles(900).toArray(), new Random(2).doubles(900).toArray());
    for (PointKernel kernel : List.of(Complexes.COVARIANCE, Complexes.SKEW, Complexes.WAVE)) {
      H2Matrix a = matrix(kernel, 900).plusDiagonal(50).adjoint();
      a.save(file);
      H2Matrix loaded = H2Matrix.load(file);
      assertSameBits(a.apply(x), loaded.apply(x));
      assertSameBits(
          a.multiply(a, TOLERANCE, ProductMethod.LINEAR).matrix().apply(x),
          loaded.multiply(a, TOLERANCE, ProductMethod.LINEAR).matrix().apply(x));
      Factorization f = a.factor(TOLERANCE);
      f.save(file);
      assertSameBits(f.solve(x), Factorization.load(file).solve(x));
      assertEquals(f.logDeterminant(), Factorization.load(file).logDeterminant());
      assertTrue(
          assertThrows(IOException.class, () -> H2Matrix.load(file))
              .getMessage()
              .contains("holds a factorisation"));
    }
  }

  @Test
  void anyDamageIsAnError() throws IOException {
    Path file = folder.resolve("a.h2");
    H2Matrix a = matrix(Complexes.COVARIANCE, 60);
    Random random = new Random(1);
    for (boolean factors : new boolean[] {false, true}) {
      if (factors) {
        a.factor(TOLERANCE).save(file);
      } else {
        a.save(file);
      }
      byte[] whole = Files.readAllBytes(file);
      for (int trial = 0; trial < 600; trial++) {
        byte[] bytes =
            Arrays.copyOf(whole, trial % 3 == 0 ? random.nextInt(whole.length) : whole.length);
        if (trial % 3 > 0) {
          bytes[random.nextInt(trial % 3 == 1 ? 1500 : whole.length)] ^=
              (byte) (1 + random.nextInt(255));
        }
        Files.write(file, bytes);
        assertThrows(
            IOException.class,
            factors ? () -> Factorization.load(file) : () -> H2Matrix.load(file));
      }
      whole[8] = 3;
      Files.write(file, whole);
      assertTrue(
          assertThrows(IOException.class, () -> H2Matrix.load(file))
              .getMessage()
              .contains("newer h2bem"));
    }
  }

  @Test
  void aWriteThatIsStoppedLeavesTheEarlierFile() throws IOException {
    Path file = folder.resolve("a.h2");
    matrix(Complexes.COVARIANCE, 60).save(file);
    H2Matrix larger = matrix(Complexes.SKEW, 900);
    Thread.currentThread().interrupt();
    assertThrows(CancellationException.class, () -> larger.save(file));
    assertTrue(Thread.interrupted());
    assertEquals(60, H2Matrix.load(file).rows());
    assertEquals(1, folder.toFile().list().length);
  }

  /** Both files hold exp(−3 |x − y|) + I on the 40 points (k/10, 0). */
  @Test
  void filesOfFormatOneAreRead() throws IOException {
    double[] column =
        IntStream.range(0, 40).mapToDouble(k -> Math.exp(-0.3 * k) + (k == 0 ? 1 : 0)).toArray();
    double[] unit = Arrays.copyOf(new double[] {1}, 40);
    assertArrayEquals(column, H2Matrix.load(resource("matrix-1.h2")).apply(unit), 1e-9);
    assertArrayEquals(unit, Factorization.load(resource("factors-1.h2")).solve(column), 1e-9);
  }

  /**
   * Both files hold (1 + 2i) (exp(−3 |x − y|) + I) on 20 points (k/10, 0), with all four entries of
   * each number.
   */
  @Test
  void realFormsThatAreWrittenOutAreRead() throws IOException {
    H2Matrix a = H2Matrix.load(resource("real-form-1.h2"));
    double[] column =
        IntStream.range(0, 20).mapToDouble(k -> Math.exp(-0.3 * k) + (k == 0 ? 1 : 0)).toArray();
    double[] unit = Arrays.copyOf(new double[] {1}, 20);
    ComplexVector image = a.truncate(Tolerance.of(1e-11)).apply(ComplexVector.of(unit));
    assertArrayEquals(column, image.real(), 1e-9);
    assertArrayEquals(Arrays.stream(column).map(v -> 2 * v).toArray(), image.imag(), 1e-9);
    assertArrayEquals(
        unit, Factorization.load(resource("real-form-factors-1.h2")).solve(image).real(), 1e-9);
  }

  private Path resource(String name) throws IOException {
    try (InputStream stored = StorageTest.class.getResourceAsStream("/" + name)) {
      Files.copy(stored, folder.resolve(name));
    }
    return folder.resolve(name);
  }
}

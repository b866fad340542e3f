package org.h2bem.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Lapack;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.dense.Scaling;
import org.netlib.util.intW;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The dense kernels at the sizes that the sphere's product uses most, on each back end. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 250, timeUnit = TimeUnit.MILLISECONDS)
public class DenseBenchmark {
  /** h2bem's kernels, and netlib's three. */
  @Param({"vector", "netlib-java", "reference", "system"})
  public String backend = "";

  private Dense dense = Backends.tuned();
  private final Matrix coupling = decaying(20, 20, 0.7);
  private final Matrix tall = decaying(128, 20, 0.7);
  private final Matrix block = decaying(45, 45, 0.2);
  private final Matrix definite =
      Backends.reference().times(decaying(45, 90, 0.95), decaying(45, 90, 0.95).transpose());
  private final Matrix large = decaying(192, 192, 0.99);
  private final Matrix wide = decaying(28, 400, 0.45);

  /** A random matrix whose singular values fall by a factor each. */
  private static Matrix decaying(int rows, int columns, double factor) {
    Dense dense = Backends.reference();
    SplittableRandom random = new SplittableRandom(1);
    int rank = Math.min(rows, columns);
    Matrix left = Matrix.of(rows, rank, random.doubles((long) rows * rank, -1, 1).toArray());
    for (int k = 0; k < rank; k++) {
      left.columnRange(k, k + 1).scale(Math.pow(factor, k) / Math.sqrt((double) rows * columns));
    }
    return dense.times(
        left, Matrix.of(rank, columns, random.doubles((long) rank * columns, -1, 1).toArray()));
  }

  @Setup
  public void chooseBackend() {
    dense =
        switch (backend) {
          case "netlib-java" -> Backends.withoutVectors();
          case "reference" -> Backends.reference();
          case "system" -> Backends.system().orElseThrow();
          default -> Backends.tuned();
        };
  }

  private int product(Matrix a, Matrix b) {
    return Arena.temporary(() -> dense.times(a, b.transpose()).rows());
  }

  @Benchmark
  public int product20x20x20() {
    return product(coupling, coupling);
  }

  @Benchmark
  public int product128x20x20() {
    return product(tall, coupling);
  }

  @Benchmark
  public int product45x45x45() {
    return product(block, block);
  }

  /** Close to the processor's peak. */
  @Benchmark
  public int product192x192x192() {
    return product(large, large);
  }

  @Benchmark
  public int pivotedQr45x45() {
    return Arena.temporary(() -> PivotedQr.of(dense, block.paddedCopy(), 6e-6, 0).rank());
  }

  /** The inverted Cholesky factor of a pivot block. */
  @Benchmark
  public int invertedCholesky45x45() {
    return Arena.temporary(() -> requireNonNull(Scaling.symmetric(dense, definite)).sign());
  }

  /** The same by LAPACK: Java's on the reference back end, and otherwise the system's. */
  @Benchmark
  public double[] lapackCholesky45x45() {
    LAPACK lapack = backend.equals("reference") ? JavaLAPACK.getInstance() : LAPACK.getInstance();
    double[] entries = definite.toArray();
    lapack.dpotrf("L", 45, entries, 45, new intW(0));
    lapack.dtrtri("L", "N", 45, entries, 45, new intW(0));
    return entries;
  }

  /** What LAPACK offers in place of the pivoted QR. */
  @Benchmark
  public Matrix householderQr45x45() {
    return dense.lapack().triangularFactor(block);
  }

  @Benchmark
  public Lapack.Svd svd45x45() {
    return dense.lapack().svd(block);
  }

  /** By Gram matrix on the first two back ends, and by QR and SVD on the others. */
  @Benchmark
  public int clusterBasis28x400() {
    ColumnSpace space = new ColumnSpace(dense, wide.rows());
    space.add(wide, 1e5);
    return Arena.temporary(() -> space.dominantBasis().columns());
  }
}

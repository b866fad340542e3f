package org.h2bem.benchmarks;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Lanes;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hand-written elementary functions against the JDK's, for one value. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(FunctionBenchmark.BATCH)
@Fork(1)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class FunctionBenchmark {
  static final int BATCH = 512;

  /** h2bem's code, or java.lang.Math. */
  @Param({"true", "false"})
  public boolean own;

  private final Lanes lanes = Backends.lanes();
  private final double[] x = new SplittableRandom(1).doubles(BATCH, -10, 10).toArray();

  private final double[] y = new SplittableRandom(2).doubles(BATCH, -10, 10).toArray();

  private final double[] sines = new double[BATCH];
  private final double[] out = new double[BATCH];

  @Benchmark
  public double[] exp() {
    if (own) {
      lanes.exp(x, out, BATCH);
    } else {
      Arrays.setAll(out, i -> Math.exp(x[i]));
    }
    return out;
  }

  @Benchmark
  public double[] sineAndCosine() {
    if (own) {
      lanes.sineAndCosine(x, sines, out, BATCH);
    } else {
      Arrays.setAll(sines, i -> Math.sin(x[i]));
      Arrays.setAll(out, i -> Math.cos(x[i]));
    }
    return out;
  }

  @Benchmark
  public double[] atan2() {
    if (own) {
      lanes.angle(x, y, out, BATCH);
    } else {
      Arrays.setAll(out, i -> Math.atan2(x[i], y[i]));
    }
    return out;
  }
}

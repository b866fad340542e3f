package org.h2bem.benchmarks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.h2bem.core.H2Matrix;

/** One run of some work: its time, its result's storage, and that result's error. */
record Trial(double seconds, double megabytes, double error) {
  static final int ROUNDS = 3;

  static double megabytes(long bytes) {
    return bytes / (double) (1 << 20);
  }

  /** Times the work, after a collection, and then looks at its result. */
  static <T> Trial of(Supplier<T> work, ToLongFunction<T> bytes, ToDoubleFunction<T> error) {
    System.gc();
    long start = System.nanoTime();
    T result = work.get();
    double seconds = (System.nanoTime() - start) / 1e9;
    return new Trial(seconds, megabytes(bytes.applyAsLong(result)), error.applyAsDouble(result));
  }

  static Trial ofMatrix(Supplier<H2Matrix> work) {
    return of(work, H2Matrix::storageBytes, matrix -> matrix.measuredError().orElse(0));
  }

  /** For work of some milliseconds: the median of many runs. */
  static Trial repeated(Runnable work, long bytes) {
    return median(
        Stream.generate(
                () -> {
                  long start = System.nanoTime();
                  work.run();
                  return new Trial((System.nanoTime() - start) / 1e9, megabytes(bytes), 0);
                })
            .limit(61)
            .toList());
  }

  static Trial median(List<Trial> trials) {
    return trials.stream()
        .sorted(Comparator.comparingDouble(Trial::seconds))
        .toList()
        .get((trials.size() - 1) / 2);
  }

  /**
   * Lets two sides take turns, and prints their medians and the first one's over the second one's
   * time.
   */
  static void compare(
      String title,
      int rounds,
      String firstName,
      Supplier<Trial> first,
      String secondName,
      Supplier<Trial> second) {
    List<List<Trial>> sides = List.of(new ArrayList<>(), new ArrayList<>());
    for (int round = 0; round < rounds; round++) {
      sides.get(0).add(first.get());
      sides.get(1).add(second.get());
    }
    double ratio = median(sides.get(0)).seconds / median(sides.get(1)).seconds;
    System.out.printf("%s: ratio %.2f%n", title, ratio);
    median(sides.get(0)).print(firstName);
    median(sides.get(1)).print(secondName);
  }

  private void print(String name) {
    System.out.printf("  %-44s %9.4f s %8.1f MB  error %.1e%n", name, seconds, megabytes, error);
  }
}

package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A finished or failed case as it is stored. A failed one has an error and no figures.
 *
 * @param blocks for a case that was held against the dense product, one row for each leaf: row
 *     start and end, column start and end, the rank or −1 for a dense block, and the relative error
 */
public record Result(
    int format,
    String id,
    Settings settings,
    int n,
    String meshHash,
    String kernelHash,
    Machine machine,
    String finished,
    @Nullable String error,
    @Nullable Figures figures,
    @Nullable List<double[]> blocks) {

  public static final int FORMAT = 1;

  public Result {
    Stream.of(
            id, settings, meshHash, kernelHash, machine, finished, error == null ? figures : error)
        .forEach(Objects::requireNonNull);
  }

  static Result of(
      Case job,
      @Nullable String error,
      @Nullable Figures figures,
      @Nullable List<double[]> blocks) {
    Machine machine = Machine.of(job.settings().compute());
    return new Result(
        FORMAT,
        job.id(),
        job.settings(),
        job.size(),
        job.mesh().hash(),
        job.kernelHash(),
        machine,
        Instant.now().toString(),
        error,
        figures,
        blocks);
  }

  public boolean succeeded() {
    return error == null;
  }

  /** The figures of a case that succeeded. */
  public Figures measured() {
    return requireNonNull(figures);
  }
}

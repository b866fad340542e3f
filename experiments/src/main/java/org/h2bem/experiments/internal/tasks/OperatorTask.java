package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.h2bem.bem.Operator;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;

/** Times one thing that is done with an operator. */
public record OperatorTask(Work work) implements Task {
  /** What is timed. */
  public enum Work {
    ASSEMBLE("assembly_seconds", "assembly"),
    FACTOR("factor_seconds", "factorisation"),
    APPLY("apply_seconds", "product with a vector");

    private final String key;
    private final String words;

    Work(String key, String words) {
      this.key = key;
      this.words = words;
    }
  }

  @Override
  public String name() {
    return Choices.name(work);
  }

  @Override
  public Set<Key> keys() {
    return EnumSet.of(
        Key.LAYER,
        Key.SPACE,
        Key.POINTS,
        Key.DIAGONAL,
        work == Work.FACTOR ? Key.FACTOR_EPS : Key.LAYER);
  }

  @Override
  public Input check(Case job) {
    return Input.NONE;
  }

  @Override
  public String describe(Settings s) {
    return work.words
        + ", "
        + s.text(Key.KERNEL)
        + (s.has(Key.POINTS) ? "" : " " + s.text(Key.LAYER));
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings s) {
    boolean single = s.choice(Key.LAYER, Operator.class) == Operator.SINGLE;
    return estimate.operator(single) + (work == Work.FACTOR ? estimate.factors(single) : 0);
  }

  @Override
  public void warmUp(Settings s) {
    H2Matrix sample = Operands.sample(s).plusDiagonal(s.has(Key.POINTS) ? 1e3 : 1e-3);
    for (int turn = 0; turn < (work == Work.APPLY ? 100 : 2); turn++) {
      turn(() -> work == Work.ASSEMBLE ? Operands.sample(s) : sample, s);
    }
  }

  @Override
  public Outcome run(Case job, Session session) {
    Settings s = job.settings();
    session.release();
    session.step("assembling " + job.unknowns() + " unknowns");
    BiFunction<KernelSource, Operator, H2Matrix> operands = Operands.of(job, session);
    Supplier<H2Matrix> assembly =
        () -> operands.apply(job.left(), s.choice(Key.LAYER, Operator.class));
    long start = System.nanoTime();
    H2Matrix matrix = assembly.get();
    JsonObject figures = new JsonObject();
    figures.addProperty("assembly_seconds", (System.nanoTime() - start) / 1e9);
    figures.addProperty("assembly_error", matrix.measuredError().orElseThrow());
    figures.addProperty("unknowns", matrix.rows());
    Operands.describe(matrix, figures);
    Supplier<H2Matrix> source = work == Work.ASSEMBLE ? assembly : () -> matrix;
    return new Outcome(
        work == Work.ASSEMBLE ? figures : Json.merged(figures, turn(source, s)),
        null,
        Optional.empty(),
        folder -> {},
        new Timing(work == Work.ASSEMBLE ? 0 : matrix.storageBytes(), () -> turn(source, s)),
        folder -> {});
  }

  private JsonObject turn(Supplier<H2Matrix> source, Settings s) {
    JsonObject figures = new JsonObject();
    long start = System.nanoTime();
    H2Matrix matrix = source.get();
    if (work == Work.FACTOR) {
      Factorization factors = matrix.factor(s.tolerance(Key.FACTOR_EPS));
      figures.addProperty("factorization_mb", factors.storageBytes() / Figures.MEGABYTE);
      figures.addProperty("factor_error", factors.error());
    } else if (work == Work.APPLY) {
      double[] ones = new double[matrix.columns()];
      Arrays.fill(ones, 1);
      start = System.nanoTime();
      matrix.apply(ComplexVector.of(ones));
    }
    figures.addProperty(work.key, (System.nanoTime() - start) / 1e9);
    return figures;
  }

  @Override
  public List<Column> columns() {
    return Stream.of(
            Stream.of(
                new Column(work.key, work.words + "/s", "%.3g"),
                new Column("memory_mb", "Mem/MB", "%.1f"),
                new Column("assembly_error", "its error", "%.1e")),
            work == Work.FACTOR
                ? Stream.of(
                    new Column("factorization_mb", "factors/MB", "%.1f"),
                    new Column("factor_error", "their error", "%.1e"))
                : Stream.<Column>empty(),
            Stream.of(
                new Column("assembly_seconds", "", "%.2f"), new Column("unknowns", "", "%.0f")),
            Operands.COLUMNS.stream())
        .flatMap(columns -> columns)
        .toList();
  }

  @Override
  public List<Column> phases() {
    return List.of(new Column(work.key, work.words, ""));
  }

  @Override
  public List<String> lines(JsonObject figures) {
    return List.of(Figures.format(figures, work.words + " %.3g s", work.key));
  }
}

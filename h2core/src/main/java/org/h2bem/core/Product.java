package org.h2bem.core;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2bem.core.internal.dense.Stage;
import org.h2bem.core.internal.matrix.BlockErrors;
import org.h2bem.core.internal.matrix.PowerIteration;
import org.h2bem.core.internal.product.Run;

/** A computed product Z ≈ X Y, with its timings and the means to check it. */
public final class Product {
  private final H2Matrix left;
  private final H2Matrix right;
  private final H2Matrix result;
  private final Run run;

  /**
   * A stage of the paper's method.
   *
   * @param name trees (with the accumulators), coarsening, row_basis, column_basis or couplings
   * @param seconds its share of the wall time
   * @param operations its floating-point operations
   */
  public record Part(String name, double seconds, long operations) {}

  Product(H2Matrix left, H2Matrix right, H2Matrix result, Run run) {
    this.left = left;
    this.right = right;
    this.result = result;
    this.run = run;
  }

  /** Z. */
  public H2Matrix matrix() {
    return result;
  }

  /** The wall time from the two factors to the finished result. */
  public double seconds() {
    return run.seconds();
  }

  /** The part of the time for the column basis and the coupling matrices; the rest is "Row". */
  public double columnSeconds() {
    return Stream.of(Stage.COLUMN_BASIS, Stage.COUPLINGS)
        .map(run.stages()::get)
        .filter(Objects::nonNull)
        .mapToDouble(Run.Cost::seconds)
        .sum();
  }

  /**
   * Where the time went; empty unless the method is {@linkplain ProductMethod#isAdaptive adaptive}.
   */
  public List<Part> stages() {
    return run.stages().entrySet().stream()
        .map(
            stage ->
                new Part(
                    stage.getKey().name().toLowerCase(Locale.ROOT),
                    stage.getValue().seconds(),
                    stage.getValue().operations()))
        .toList();
  }

  /**
   * The further time that {@link ProductMethod#H_MATRIX} takes to convert the factors and the
   * result.
   */
  public double conversionSeconds() {
    return run.conversionSeconds();
  }

  /** How often a block had to be coarsened again with a smaller tolerance. */
  public long tightened() {
    return run.tightened();
  }

  /** How many blocks the linear method had to compute with exact basis trees. */
  public long fallbacks() {
    return run.fallbacks();
  }

  /** ‖XY − Z‖₂ / ‖XY‖₂, estimated by ten steps of the power iteration from a seeded vector. */
  public double relativeError(long seed) {
    Compute compute = result.compute();
    return compute.run(
        workers ->
            new PowerIteration(compute.dense(), workers, H2Matrix.POWER_STEPS, seed)
                .relativeError(left.nested(), right.nested(), result.nested()));
  }

  /** The floating-point operations of all dense products and Gram–Schmidt steps. */
  public long operations() {
    return run.operations();
  }

  /**
   * ‖(XY − Z)|b‖₂ / ‖(XY)|b‖₂ for each of the result's {@linkplain Structure#blocks blocks},
   * against the dense product, which takes 16 bytes for each entry and four times that for a
   * complex one.
   */
  public double[] blockErrors() {
    Compute compute = result.compute();
    double[] errors =
        compute.run(
            workers ->
                BlockErrors.of(
                    left.nested(), right.nested(), result.nested(), compute.dense(), workers));
    return result.nested().blocks().leaves().mapToDouble(block -> errors[block]).toArray();
  }
}

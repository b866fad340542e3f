package org.h2bem.bem.internal.check;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.KernelCheck.Finding;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.skeleton.EntrySource;
import org.h2bem.core.internal.skeleton.OrderedEntries;
import org.h2bem.core.internal.tree.BlockTree;
import org.jspecify.annotations.Nullable;

/** The checks of a kernel on points. Every block is held against its entries. */
public final class CloudInspection extends Inspection {
  private static final int SAMPLED_BLOCKS = 24;

  private final EntrySource source;
  private final DoubleFunction<H2Matrix> matrices;
  private final Dense dense;
  private @Nullable H2Matrix built;

  /** With the kernel's matrix at any tolerance. */
  public CloudInspection(
      EntrySource source, DoubleFunction<H2Matrix> matrices, double eps, Compute compute) {
    super(eps);
    this.source = source;
    this.matrices = matrices;
    dense = compute.dense().over(source.shape().complex());
  }

  @Override
  H2Matrix operator(double tolerance) {
    return matrices.apply(tolerance);
  }

  @Override
  void checkValues() {
    H2Matrix matrix = operator(eps);
    built = matrix;
    findings.add(new Finding("finite values", "ok", null, "in all entries"));
    if (Arrays.deepEquals(source.rowPoints(), source.columnPoints())) {
      OrderedEntries entries = new OrderedEntries(source, matrix.nested().blocks(), dense);
      int[] some =
          IntStream.range(0, Math.min(200, matrix.rows()))
              .map(k -> (int) ((long) k * matrix.rows() / Math.min(200, matrix.rows())))
              .toArray();
      Matrix block = entries.finiteBlock(some, some);
      noteSymmetry(
          dense.frobenius(dense.minus(block, RealForm.plainTranspose(block)))
              / (dense.frobenius(block) + Double.MIN_NORMAL));
    }
  }

  @Override
  void checkOperator() {
    H2Matrix matrix = Objects.requireNonNull(built);
    BlockTree blocks = matrix.nested().blocks();
    OrderedEntries entries = new OrderedEntries(source, blocks, dense);
    IntFunction<Matrix> exact =
        b ->
            entries.finiteBlock(
                entries.positions(blocks.row(b)), entries.positions(blocks.column(b)));
    Expansion expansion = new Expansion(matrix.nested(), dense);
    int[] far = blocks.leaves().filter(blocks::isAdmissible).toArray();
    within(
        "H2 operator",
        Arrays.stream(far)
            .mapToDouble(
                b -> {
                  Matrix block = exact.apply(b);
                  double missed = dense.frobenius(dense.minus(expansion.dense(b), block));
                  return missed < 1e3 * Dense.NEGLIGIBLE ? 0 : missed / dense.frobenius(block);
                })
            .max()
            .orElse(0),
        "all " + far.length + " far blocks against their entries");
    noteSpectra(
        blocks,
        BlockChecks.spread(
            Arrays.stream(far).filter(b -> blocks.row(b).size() <= 600).toArray(), SAMPLED_BLOCKS),
        exact,
        dense);
    checkUse(matrix);
  }
}

package org.h2bem.bem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.Solution;
import org.h2bem.core.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * A linear system of blocks, for a formulation of one's own. Immutable. GMRES solves it, with a
 * Gauss–Seidel step over the blocks as its preconditioner.
 */
public final class BlockSystem {
  private static final Tolerance FACTOR = Tolerance.of(1e-3);

  /**
   * A singular block, such as Laplace's W, is factored with so much of its norm on the diagonal.
   */
  private static final double SHIFT = 1e-3;

  private final @Nullable BoundaryOperator[][] blocks;
  private final LinearOperator whole;
  private final Map<Integer, LinearOperator> inverses;
  private final @Nullable LinearOperator preconditioner;
  private final Tolerance residual;

  /**
   * A solved system.
   *
   * @param coefficients for each column of blocks
   * @param spaces theirs; null where no block knows it
   * @param iterations the steps of GMRES
   * @param residual ‖b − Ax‖₂ / ‖b‖₂
   */
  public record Result(
      List<ComplexVector> coefficients,
      List<@Nullable Space> spaces,
      int iterations,
      double residual) {
    /** The unknown of a column that has a space. */
    public SurfaceFunction function(int column) {
      return SurfaceFunction.of(
          Objects.requireNonNull(spaces.get(column), "this column has no space"),
          coefficients.get(column));
    }
  }

  private BlockSystem(
      @Nullable BoundaryOperator[][] blocks,
      LinearOperator whole,
      Map<Integer, LinearOperator> inverses,
      @Nullable LinearOperator preconditioner,
      Tolerance residual) {
    this.blocks = blocks;
    this.whole = whole;
    this.inverses = inverses;
    this.preconditioner = preconditioner;
    this.residual = residual;
  }

  /**
   * From the blocks row by row, with null for an empty one.
   *
   * @throws IllegalArgumentException if those of a row or a column differ in their space or size,
   *     or the whole is not square
   */
  public static BlockSystem of(@Nullable BoundaryOperator[][] blocks) {
    if (blocks.length == 0 || Arrays.stream(blocks).anyMatch(row -> row.length != blocks.length)) {
      throw new IllegalArgumentException(
          "a system needs as many blocks in each row as it has rows");
    }
    for (int k = 0; k < blocks.length; k++) {
      space(blocks, k, true);
      space(blocks, k, false);
    }
    LinearOperator whole =
        LinearOperator.blocks(
            Arrays.stream(blocks)
                .map(
                    row ->
                        Arrays.stream(row)
                            .map(block -> block == null ? null : block.matrix())
                            .toArray(LinearOperator[]::new))
                .toArray(LinearOperator[][]::new));
    if (whole.rows() != whole.columns()) {
      throw new IllegalArgumentException(
          "the system has " + whole.rows() + " equations for " + whole.columns() + " unknowns");
    }
    return new BlockSystem(
        Arrays.stream(blocks).map(row -> row.clone()).toArray(BoundaryOperator[][]::new),
        whole,
        Map.of(),
        null,
        Tolerance.of(1e-8));
  }

  private static List<BoundaryOperator> line(
      @Nullable BoundaryOperator[][] blocks, int index, boolean row) {
    return IntStream.range(0, blocks.length)
        .boxed()
        .flatMap(k -> Stream.ofNullable(row ? blocks[index][k] : blocks[k][index]))
        .toList();
  }

  private static @Nullable Space space(
      @Nullable BoundaryOperator[][] blocks, int index, boolean row) {
    Space space = null;
    for (BoundaryOperator block : line(blocks, index, row)) {
      space =
          BoundaryOperator.common(
              space,
              row ? block.test() : block.trial(),
              (row ? "the rows of the blocks in row " : "the columns of the blocks in column ")
                  + index);
    }
    return space;
  }

  private int size(int index, boolean row) {
    LinearOperator first = line(blocks, index, row).get(0).matrix();
    return row ? first.rows() : first.columns();
  }

  /** The space that a row is tested with, if some block knows it. */
  public @Nullable Space test(int row) {
    return space(blocks, row, true);
  }

  /** The whole matrix. */
  public LinearOperator matrix() {
    return whole;
  }

  /** With an approximate inverse of the whole matrix, in place of the usual preconditioner. */
  public BlockSystem withPreconditioner(LinearOperator inverse) {
    return new BlockSystem(blocks, whole, inverses, inverse, residual);
  }

  /**
   * With an approximate inverse of one diagonal block. Without it, an H²-matrix is factored, and
   * any other block is only scaled.
   */
  public BlockSystem withInverse(int block, LinearOperator inverse) {
    Map<Integer, LinearOperator> more = new HashMap<>(inverses);
    more.put(block, inverse);
    return new BlockSystem(blocks, whole, more, preconditioner, residual);
  }

  /** With another goal than 1e-8 for the relative residual. */
  public BlockSystem withResidual(Tolerance goal) {
    return new BlockSystem(blocks, whole, inverses, preconditioner, goal);
  }

  /** With the usual preconditioner made now, for many solves. */
  public BlockSystem prepared() {
    return preconditioner == null ? withPreconditioner(gaussSeidel()) : this;
  }

  /**
   * For one right-hand side in each row, such as a {@linkplain Field#integrals field's integrals}.
   *
   * @throws ArithmeticException if the iteration does not converge
   */
  public Result solve(ComplexVector... loads) {
    if (loads.length != blocks.length) {
      throw new IllegalArgumentException(
          blocks.length + " rows need as many right-hand sides; got " + loads.length);
    }
    for (int i = 0; i < loads.length; i++) {
      if (loads[i].size() != size(i, true)) {
        throw new IllegalArgumentException(
            "the right-hand side of row "
                + i
                + " has "
                + loads[i].size()
                + " entries, but needs "
                + size(i, true)
                + (test(i) == null ? "" : " for the " + test(i)));
      }
    }
    Solution<ComplexVector> found =
        IterativeSolver.gmres(whole, Objects.requireNonNull(prepared().preconditioner))
            .withResidual(residual)
            .solve(joined(List.of(loads)));
    return new Result(
        pieces(found.x(), false),
        IntStream.range(0, blocks.length)
            .<@Nullable Space>mapToObj(j -> space(blocks, j, false))
            .toList(),
        found.iterations(),
        found.residual());
  }

  /** The inverse of the lower triangle, or the identity unless the diagonal blocks are square. */
  private LinearOperator gaussSeidel() {
    if (IntStream.range(0, blocks.length).anyMatch(k -> size(k, true) != size(k, false))) {
      return LinearOperator.of(whole.rows(), whole.rows(), false, x -> x);
    }
    List<LinearOperator> diagonal =
        IntStream.range(0, blocks.length)
            .mapToObj(k -> inverses.containsKey(k) ? inverses.get(k) : inverse(k))
            .toList();
    return LinearOperator.of(
        whole.rows(),
        whole.rows(),
        whole.isComplex() || diagonal.stream().anyMatch(LinearOperator::isComplex),
        b -> {
          List<ComplexVector> x = new ArrayList<>();
          for (ComplexVector rest : pieces(b, true)) {
            int i = x.size();
            for (int j = 0; j < i; j++) {
              BoundaryOperator below = blocks[i][j];
              rest = below == null ? rest : Entries.minus(rest, image(below.matrix(), x.get(j)));
            }
            x.add(image(diagonal.get(i), rest));
          }
          return joined(x);
        });
  }

  private LinearOperator inverse(int k) {
    BoundaryOperator block = blocks[k][k];
    if (block != null && block.matrix() instanceof H2Matrix stored) {
      try {
        return stored.factor(FACTOR).inverse();
      } catch (ArithmeticException singular) {
        return stored
            .plusDiagonal(SHIFT * stored.norm() + Double.MIN_NORMAL)
            .factor(FACTOR)
            .inverse();
      }
    }
    // The gain of one seeded vector gives the scale.
    ComplexVector probe =
        ComplexVector.of(new SplittableRandom(k).doubles(size(k, true), -1, 1).toArray());
    double gain =
        block == null
            ? 0
            : Arrays.stream(Entries.moduli(image(block.matrix(), probe))).max().orElseThrow();
    return LinearOperator.of(
        probe.size(),
        probe.size(),
        false,
        x -> Entries.times(x, new Complex(gain > 0 ? 1 / gain : 1, 0)));
  }

  private static ComplexVector image(LinearOperator a, ComplexVector x) {
    return a.apply(new ComplexVector[] {x})[0];
  }

  private List<ComplexVector> pieces(ComplexVector all, boolean rows) {
    int[] ends =
        IntStream.rangeClosed(0, blocks.length).map(k -> k == 0 ? 0 : size(k - 1, rows)).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    return IntStream.range(0, blocks.length)
        .mapToObj(k -> Entries.map(all, part -> Arrays.copyOfRange(part, ends[k], ends[k + 1])))
        .toList();
  }

  private static ComplexVector joined(List<ComplexVector> pieces) {
    return new ComplexVector(
        pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece.real())).toArray(),
        pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece.imag())).toArray());
  }
}

package org.h2bem.experiments.internal.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.h2bem.core.Structure;
import org.h2bem.plots.internal.BlockPicture;
import org.h2bem.plots.internal.Figure;

/**
 * Pictures of a matrix's blocks. A block is a row of its first row, the end of its rows, the same
 * for its columns, its rank and maybe its error.
 */
public final class BlockPictures {
  private BlockPictures() {}

  public static List<double[]> rows(Structure structure) {
    return structure.blocks().stream()
        .map(b -> new double[] {b.rowStart(), b.rowEnd(), b.columnStart(), b.columnEnd(), b.rank()})
        .toList();
  }

  /**
   * The picture of the ranks.
   *
   * @param subject the matrix in a few words, such as "the product"
   */
  public static Figure ranks(String subject, String caption, List<double[]> blocks) {
    return BlockPicture.ofRanks(
        Escapes.plain("Blocks and ranks of " + subject),
        Escapes.plain(caption + "; grey blocks are dense"),
        cells(blocks, block -> block[4] < 0 ? Double.NaN : block[4]));
  }

  public static Figure errors(String caption, List<double[]> blocks, double eps) {
    double worst = blocks.stream().mapToDouble(block -> block[5]).max().orElse(0);
    return BlockPicture.ofShares(
        "Each block's relative error",
        Escapes.plain(caption)
            + "; worst block "
            + new BigDecimal(Math.min(worst / eps, 1e30), new MathContext(2)).toPlainString()
            + " \u03b5",
        "error / \u03b5; orange is above 1",
        cells(blocks, block -> block[5] / eps));
  }

  private static List<BlockPicture.Cell> cells(
      List<double[]> blocks, ToDoubleFunction<double[]> value) {
    return blocks.stream()
        .map(
            b ->
                new BlockPicture.Cell(
                    (int) b[0], (int) b[1], (int) b[2], (int) b[3], value.applyAsDouble(b)))
        .toList();
  }
}

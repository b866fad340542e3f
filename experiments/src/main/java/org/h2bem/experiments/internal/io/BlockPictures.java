package org.h2bem.experiments.internal.io;

import org.h2bem.plots.internal.BlockPicture;
import org.h2bem.plots.internal.Figure;
import java.util.List;
import java.util.Locale;
import org.h2bem.core.Structure;
import java.util.function.ToDoubleFunction;

/** Pictures of a matrix's blocks. A block is a row of its first row, the end of its rows, the same for its columns, its rank and maybe its error. */
public final class BlockPictures {
  private BlockPictures() {}

  public static List<double[]> rows(Structure structure) {
    return structure.blocks().stream().map(b -> new double[] {b.rowStart(), b.rowEnd(), b.columnStart(), b.columnEnd(), b.rank()}).toList();
  }

  /** @param subject the matrix in a few words, such as "the product" */
  public static Figure ranks(String subject, String caption, List<double[]> blocks) {
    return BlockPicture.ofRanks(Escapes.plain("Blocks and ranks of " + subject), Escapes.plain(caption + "; grey blocks are dense"), cells(blocks, block -> block[4] < 0 ? Double.NaN : block[4]));
  }

  public static Figure errors(String caption, List<double[]> blocks, double eps) {
    double worst = blocks.stream().mapToDouble(block -> block[5]).max().orElse(0);
    return BlockPicture.ofShares("Each block's relative error", Escapes.plain(caption) + String.format(Locale.ROOT, "; worst block %.2g \u03b5", worst / eps),
        "error / \u03b5; orange is above 1", cells(blocks, block -> block[5] / eps));
  }

  private static List<BlockPicture.Cell> cells(List<double[]> blocks, ToDoubleFunction<double[]> value) {
    return blocks.stream().map(b -> new BlockPicture.Cell((int) b[0], (int) b[1], (int) b[2], (int) b[3], value.applyAsDouble(b))).toList();
  }
}

package org.h2bem.core.internal.storage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Inexactness;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.Rescaling;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * An H²-matrix with all that a file holds about it.
 *
 * @param matrix the numbers
 * @param complex whether they are complex
 * @param eta the admissibility parameter for its products
 * @param error its measured error, or NaN
 * @param inexactness the error of all steps that made it
 */
public record MatrixFile(
    NestedMatrix matrix, boolean complex, double eta, double error, Inexactness inexactness) {
  private static final int KIND = 0;

  /** A transposed view is saved as what it shows, so that its blocks keep their numbers. */
  public void save(Path file) throws IOException {
    boolean view = matrix.blocks().isTransposed();
    NestedMatrix stored = view ? matrix.transpose() : matrix;
    BlockTree blocks = stored.blocks();
    Output.write(
        file,
        KIND,
        out -> {
          out.flag(complex);
          out.flag(stored.isStoredOnce());
          out.flag(view);
          out.real(eta);
          out.real(error);
          out.real(inexactness.error());
          out.real(inexactness.tolerance());
          write(out, stored.rowBasis());
          if (!stored.isStoredOnce()) {
            write(out, stored.columnBasis());
          }
          IntStream.range(0, blocks.size()).forEach(block -> out.flag(blocks.isAdmissible(block)));
          blocks
              .leavesByRow(stored.isStoredOnce())
              .forEach(
                  block -> {
                    out.flag(!stored.isZero(block));
                    if (!stored.isZero(block)) {
                      out.entries(stored.leaf(block));
                    }
                  });
        });
  }

  public static MatrixFile load(Path file) throws IOException {
    return Source.read(
        file,
        KIND,
        in -> {
          boolean complex = in.flag();
          boolean symmetric = in.flag();
          boolean view = in.flag();
          double eta = in.real();
          double error = in.real();
          Inexactness inexactness =
              in.version() > 1
                  ? new Inexactness(in.real(), in.real())
                  : Inexactness.ofMeasured(error);
          ClusterBasis rows = basis(in);
          ClusterBasis columns = symmetric ? rows : basis(in);
          BlockTree blocks = BlockTree.of(rows.tree(), columns.tree(), (t, s) -> in.flag());
          Source.require(
              eta > 0 && (!symmetric || blocks.isSymmetric()), "its blocks do not fit its header");
          Slots<Matrix> leaves = new Slots<>(blocks.size());
          blocks
              .leavesByRow(symmetric)
              .forEach(
                  block -> {
                    Cluster t = blocks.row(block);
                    Cluster s = blocks.column(block);
                    if (in.flag()) {
                      leaves.set(
                          block,
                          blocks.isAdmissible(block)
                              ? in.entries(rows.rank(t), columns.rank(s))
                              : in.entries(t.size(), s.size()));
                    }
                  });
          NestedMatrix stored =
              symmetric
                  ? NestedMatrix.symmetric(blocks, rows, leaves)
                  : new NestedMatrix(blocks, rows, columns, leaves);
          // Real forms may be written out.
          stored =
              complex && !rows.stored(rows.tree().root()).isComplex()
                  ? Rescaling.nearestComplex(stored)
                  : stored;
          return new MatrixFile(
              view ? stored.transpose() : stored, complex, eta, error, inexactness);
        });
  }

  private static void write(Output out, ClusterBasis basis) {
    Trees.write(out, basis.tree());
    for (Cluster t : basis.tree().clusters()) {
      out.integer(basis.rank(t));
      out.entries(basis.stored(t));
    }
  }

  private static ClusterBasis basis(Source in) {
    ClusterBasis basis = new ClusterBasis(Trees.read(in));
    for (Cluster t : basis.tree().clusters()) {
      int rows = t.isLeaf() ? t.size() : basis.rank(t.part(0)) + basis.rank(t.part(1));
      basis.set(t, in.entries(rows, in.count(rows)));
    }
    return basis;
  }
}

package org.h2bem.core.internal.storage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Scaling;
import org.h2bem.core.internal.factor.CheckedFactors;
import org.h2bem.core.internal.factor.Factors;
import org.h2bem.core.internal.factor.Step;
import org.h2bem.core.internal.matrix.Inexactness;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * A factorisation with all that a file holds about it.
 *
 * @param checked the factors and their error
 * @param tree the order of the unknowns
 * @param complex whether the numbers are complex
 * @param inexactness the absolute error of the matrix that was factored
 */
public record FactorFile(
    CheckedFactors checked, ClusterTree tree, boolean complex, Inexactness inexactness) {
  private static final int KIND = 1;

  /** Each level moves an unknown at most once. */
  private static final int MAX_MOVES = 200;

  public void save(Path file) throws IOException {
    Factors factors = checked.factors();
    Output.write(
        file,
        KIND,
        out -> {
          out.flag(complex);
          out.flag(factors.symmetric());
          out.real(checked.error());
          out.real(inexactness.error());
          out.real(inexactness.tolerance());
          Trees.write(out, tree);
          out.integer(factors.workLength());
          out.integer(factors.waves().size());
          for (List<Step> wave : factors.waves()) {
            out.integer(wave.size());
            wave.forEach(step -> write(out, step));
          }
        });
  }

  private static void write(Output out, Step step) {
    out.flag(step instanceof Step.Move);
    if (step instanceof Step.Move move) {
      IntStream.of(move.length(), move.from(), move.to()).forEach(out::integer);
    } else if (step instanceof Step.Pivot pivot) {
      Scaling scaling = pivot.scaling();
      out.integer(scaling.left().rows());
      out.integer(pivot.offset());
      out.entries(scaling.left());
      out.flag(scaling.left() == scaling.right());
      if (scaling.left() != scaling.right()) {
        out.entries(scaling.right());
      }
      out.real(scaling.logDeterminant());
      out.flag(scaling.sign() < 0);
      out.integer(pivot.ranges().length / 2);
      Arrays.stream(pivot.ranges()).forEach(out::integer);
      out.integer(pivot.panels().size());
      out.integer(pivot.panels().isEmpty() ? 0 : pivot.panels().get(0).columns());
      pivot.panels().forEach(out::entries);
    }
  }

  public static FactorFile load(Path file) throws IOException {
    return Source.read(
        file,
        KIND,
        in -> {
          boolean complex = in.flag();
          boolean symmetric = in.flag();
          double error = in.real();
          Inexactness inexactness =
              in.version() > 1 ? new Inexactness(in.real(), in.real()) : Inexactness.NONE;
          ClusterTree tree = Trees.read(in);
          int length = in.count((long) MAX_MOVES * tree.size());
          Source.require(length >= tree.size(), "a number is out of range");
          List<List<Step>> waves =
              Stream.generate(
                      () ->
                          Stream.generate(() -> step(in, length))
                              .limit(in.items(Integer.BYTES))
                              .toList())
                  .limit(in.items(Integer.BYTES))
                  .toList();
          return new FactorFile(
              new CheckedFactors(
                  new Factors(tree.size(), length, waves, symmetric, complex), error),
              tree,
              complex,
              inexactness);
        });
  }

  private static Step step(Source in, int length) {
    boolean move = in.flag();
    int size = in.count(length);
    int offset = in.count(length - size);
    if (move) {
      return new Step.Move(offset, in.count(length - size), size);
    }
    Matrix left = in.entries(size, size);
    Scaling scaling =
        new Scaling(left, in.flag() ? left : in.entries(size, size), in.real(), in.flag() ? -1 : 1);
    int[] ranges = new int[2 * in.items(2 * Integer.BYTES)];
    long rows = 0;
    for (int r = 0; r < ranges.length; r += 2) {
      ranges[r] = in.count(length);
      ranges[r + 1] = in.count(Math.min(length - ranges[r], length - rows));
      rows += ranges[r + 1];
    }
    int sides = in.count(2);
    int columns = in.count(size);
    List<Matrix> panels = new ArrayList<>();
    while (panels.size() < sides) {
      panels.add(in.entries((int) rows, columns));
    }
    return new Step.Pivot(offset, scaling, ranges, panels);
  }
}

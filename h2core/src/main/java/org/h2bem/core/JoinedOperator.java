package org.h2bem.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An operator that is made of others. */
record JoinedOperator(int rows, int columns, boolean isComplex, UnaryOperator<ComplexVector[]> map)
    implements LinearOperator {
  @Override
  public ComplexVector[] apply(ComplexVector[] vectors) {
    require(
        Arrays.stream(vectors).allMatch(v -> v.size() == columns),
        "a vector needs " + columns + " entries");
    return map.apply(vectors);
  }

  private static void require(boolean condition, String demand) {
    if (!condition) {
      throw new IllegalArgumentException(demand);
    }
  }

  static LinearOperator multiple(double re, double im, LinearOperator a) {
    return new JoinedOperator(
        a.rows(),
        a.columns(),
        a.isComplex() || im != 0,
        vectors -> {
          ComplexVector[] out = zeros(vectors.length, a.rows());
          add(re, im, a.apply(vectors), out, 0);
          return out;
        });
  }

  static LinearOperator sum(List<LinearOperator> terms) {
    require(
        terms.stream().map(term -> List.of(term.rows(), term.columns())).distinct().count() == 1,
        "the terms of a sum must have one size");
    int rows = terms.get(0).rows();
    return new JoinedOperator(
        rows,
        terms.get(0).columns(),
        terms.stream().anyMatch(LinearOperator::isComplex),
        vectors -> {
          ComplexVector[] out = zeros(vectors.length, rows);
          terms.forEach(term -> add(1, 0, term.apply(vectors), out, 0));
          return out;
        });
  }

  static LinearOperator product(List<LinearOperator> factors) {
    int last = factors.size() - 1;
    require(
        last >= 0
            && IntStream.range(0, last)
                .allMatch(k -> factors.get(k).columns() == factors.get(k + 1).rows()),
        "each factor needs as many columns as the next has rows");
    return new JoinedOperator(
        factors.get(0).rows(),
        factors.get(last).columns(),
        factors.stream().anyMatch(LinearOperator::isComplex),
        vectors -> {
          ComplexVector[] out = vectors;
          for (int k = last; k >= 0; k--) {
            out = factors.get(k).apply(out);
          }
          return out;
        });
  }

  static LinearOperator blocks(@Nullable LinearOperator[][] blocks) {
    require(
        blocks.length > 0 && Arrays.stream(blocks).allMatch(row -> row.length == blocks[0].length),
        "each row needs the same number of blocks");
    int[] rows =
        starts(
            blocks.length,
            i -> Arrays.stream(blocks[i]).filter(Objects::nonNull).mapToInt(LinearOperator::rows));
    int[] columns =
        starts(
            blocks[0].length,
            j ->
                Arrays.stream(blocks)
                    .map(row -> row[j])
                    .filter(Objects::nonNull)
                    .mapToInt(LinearOperator::columns));
    List<LinearOperator> terms = new ArrayList<>();
    for (int k = 0; k < blocks.length * blocks[0].length; k++) {
      int i = k / blocks[0].length;
      int j = k % blocks[0].length;
      LinearOperator block = blocks[i][j];
      if (block != null) {
        terms.add(
            new JoinedOperator(
                rows[rows.length - 1],
                columns[columns.length - 1],
                block.isComplex(),
                vectors -> {
                  ComplexVector[] out = zeros(vectors.length, rows[rows.length - 1]);
                  add(
                      1,
                      0,
                      block.apply(
                          Arrays.stream(vectors)
                              .map(
                                  v ->
                                      new ComplexVector(
                                          Arrays.copyOfRange(v.real(), columns[j], columns[j + 1]),
                                          Arrays.copyOfRange(v.imag(), columns[j], columns[j + 1])))
                              .toArray(ComplexVector[]::new)),
                      out,
                      rows[i]);
                  return out;
                }));
      }
    }
    return sum(terms);
  }

  private static int[] starts(int count, IntFunction<IntStream> sizes) {
    int[] starts = new int[count + 1];
    for (int k = 0; k < count; k++) {
      int[] distinct = sizes.apply(k).distinct().toArray();
      require(distinct.length == 1, "the blocks of a row, and of a column, must have one size");
      starts[k + 1] = starts[k] + distinct[0];
    }
    return starts;
  }

  private static ComplexVector[] zeros(int count, int length) {
    return Stream.generate(() -> ComplexVector.of(new double[length]))
        .limit(count)
        .toArray(ComplexVector[]::new);
  }

  private static void add(double re, double im, ComplexVector[] x, ComplexVector[] out, int at) {
    for (int v = 0; v < x.length; v++) {
      for (int i = 0; i < x[v].size(); i++) {
        out[v].real()[at + i] += re * x[v].real()[i] - im * x[v].imag()[i];
        out[v].imag()[at + i] += re * x[v].imag()[i] + im * x[v].real()[i];
      }
    }
  }
}

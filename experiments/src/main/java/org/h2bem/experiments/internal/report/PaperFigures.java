package org.h2bem.experiments.internal.report;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Settings;

/** Tables 1 and 2 of S. Börm, arXiv 2403.01566: one core of an AMD EPYC 7713, reference BLAS. */
enum PaperFigures {
  SINGLE_LAYER(
      "sphere",
      "single",
      """
      2048 1.4 0.7 4.7 2.6e-5
      4608 4.9 2.8 10.6 2.8e-5
      8192 10.8 6.1 20.7 3.0e-5
      18432 32.7 19.3 42.1 3.5e-5
      32768 68.2 40.6 77.5 4.0e-5
      73728 187.9 113.5 162.4 3.8e-5
      131072 379.2 232.0 298.1 4.0e-5
      294912 986.5 607.4 628.8 4.0e-5
      524288 1930.6 1199.5 1191.8 4.0e-5
      1179648 4945.0 3081.6 2474.6 4.1e-5
      2097152 9446.3 5785.2 4662.1 4.1e-5
      """),
  DOUBLE_LAYER(
      "cube",
      "double",
      """
      3072 6.0 2.7 16.6 7.3e-6
      6912 24.4 14.3 38.4 7.4e-6
      12288 50.3 28.4 67.1 8.1e-6
      27648 175.6 110.7 151.9 8.0e-6
      49152 332.8 203.5 258.6 8.4e-6
      110592 1056.3 680.1 587.3 9.1e-6
      196608 1903.4 1192.9 1008.7 9.7e-6
      442368 6211.1 4259.7 2377.2 1.0e-5
      786432 10138.6 64864.1 4130.9 1.1e-5
      1769472 29551.4 19127.9 9928.6 1.1e-5
      3145728 49076.4 32054.4 17353.2 1.3e-5
      """);

  private final String shape;
  private final String layer;
  private final String table;

  record Row(PaperFigures table, int n, double row, double col, double memory, double error) {
    /** One Col figure is ten times what its neighbours suggest. */
    boolean isDoubtful() {
      return col > 2 * row;
    }
  }

  PaperFigures(String shape, String layer, String table) {
    this.shape = shape;
    this.layer = layer;
    this.table = table;
  }

  /** The paper's row for the same product, if it has one. */
  static Optional<Row> of(Settings s) {
    boolean laplace =
        s.text(Key.KERNEL).equals("laplace") && s.text(Key.RIGHT_KERNEL).equals("laplace");
    if (!laplace
        || s.number(Key.EPS) != 1e-4
        || s.whole(Key.REFINE) != 0
        || !s.text(Key.LAYER).equals(s.text(Key.RIGHT_LAYER))) {
      return Optional.empty();
    }
    return Arrays.stream(values())
        .filter(paper -> paper.layer.equals(s.text(Key.LAYER)))
        .flatMap(PaperFigures::rows)
        .filter(row -> s.text(Key.MESH).equals(row.table.shape + ":" + row.n))
        .findFirst();
  }

  private Stream<Row> rows() {
    return table
        .lines()
        .map(line -> Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .map(v -> new Row(this, (int) v[0], v[1], v[2], v[3], v[4]));
  }

  /** The name of the study that reruns it. */
  String study() {
    return this == SINGLE_LAYER ? "slp" : "dlp";
  }

  String title() {
    return "Table " + (ordinal() + 1) + ": " + shape + ", " + layer + " layer";
  }
}

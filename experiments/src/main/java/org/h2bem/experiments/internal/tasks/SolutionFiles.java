package org.h2bem.experiments.internal.tasks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.h2bem.bem.SurfaceFunction;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.experiments.internal.io.SafeFiles;

/** Writes a solution with so many components on each triangle, real or complex. */
public record SolutionFiles(Path folder, int dimension, boolean complex) {

  /** The means as name.npy, .csv and .vtk, which also holds the polynomials. */
  void writeSurface(SurfaceFunction function, String name, String column) throws IOException {
    ComplexVector means = function.means();
    double[][] places = function.triangles();
    NumPy.write(folder.resolve(name + ".npy"), means, dimension, complex);
    table(
        folder.resolve(name + ".csv"),
        header(List.of("x1", "x2", "x3", "area"), column),
        IntStream.range(0, places.length).mapToObj(t -> row(places[t], means, t)));
    writeVtk(folder.resolve(name + ".vtk"), function, column, complex);
  }

  public static void writeVtk(Path file, SurfaceFunction function, String name, boolean complex)
      throws IOException {
    SafeFiles.writeText(file, out -> function.writeVtk(out, name, complex));
  }

  void writePoints(Found found) throws IOException {
    double[][] points = found.points();
    ComplexVector values = found.values();
    if (points.length > 0) {
      table(
          folder.resolve("values.csv"),
          header(List.of("x1", "x2", "x3"), "value"),
          IntStream.range(0, points.length).mapToObj(p -> row(points[p], values, p)));
    }
    for (Map.Entry<String, ComplexVector> more : found.derivatives().entrySet()) {
      SolutionFiles wider =
          new SolutionFiles(folder, more.getValue().size() / points.length, complex);
      table(
          folder.resolve(more.getKey() + ".csv"),
          wider.header(List.of("x1", "x2", "x3"), Found.singular(more.getKey())),
          IntStream.range(0, points.length)
              .mapToObj(p -> wider.row(points[p], more.getValue(), p)));
    }
  }

  static void table(Path file, List<String> header, Stream<double[]> rows) throws IOException {
    SafeFiles.writeText(
        file,
        out -> {
          out.write(
              CSVFormat.DEFAULT.format(header.stream().map(Escapes::spreadsheet).toArray()) + "\n");
          for (Iterator<double[]> each = rows.iterator(); each.hasNext(); ) {
            out.write(
                Arrays.stream(each.next())
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(",", "", "\n")));
          }
        });
  }

  private List<String> header(List<String> first, String name) {
    return Stream.concat(
            first.stream(),
            IntStream.rangeClosed(1, dimension)
                .mapToObj(c -> dimension == 1 ? name : name + c)
                .flatMap(
                    column ->
                        complex
                            ? Stream.of(column + "_real", column + "_imag")
                            : Stream.of(column)))
        .toList();
  }

  private double[] row(double[] first, ComplexVector vector, int item) {
    return DoubleStream.concat(
            Arrays.stream(first),
            IntStream.range(dimension * item, dimension * (item + 1))
                .boxed()
                .flatMapToDouble(
                    i ->
                        complex
                            ? DoubleStream.of(vector.real()[i], vector.imag()[i])
                            : DoubleStream.of(vector.real()[i])))
        .toArray();
  }
}

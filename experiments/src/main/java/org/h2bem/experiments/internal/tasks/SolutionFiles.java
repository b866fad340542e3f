package org.h2bem.experiments.internal.tasks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.NodalMesh;
import org.h2bem.mesh.internal.Surfaces;
import org.h2bem.mesh.internal.io.NodalWriter;

/** Writes a solution with so many components on each triangle, real or complex. */
record SolutionFiles(Path folder, int dimension, boolean complex) {
  /** A viewer needs no higher order of the surface. */
  private static final int DRAWN_ORDER = 6;

  /** The means as name.npy, .csv and .vtk, which also holds the polynomials. */
  void writeSurface(Mesh mesh, Density function, String name, String column) throws IOException {
    Panels panels = function.panels();
    ComplexVector means = function.means();
    double[][] places = new double[panels.size()][];
    for (int i = 0; i < places.length; i++) {
      places[panels.meshIndex(i)] = Arrays.copyOf(panels.absolute(panels.middle(i)), 4);
      places[panels.meshIndex(i)][3] = panels.area(i);
    }
    NumPy.write(folder.resolve(name + ".npy"), means, dimension, complex);
    table(
        folder.resolve(name + ".csv"),
        header(List.of("x1", "x2", "x3", "area"), column),
        IntStream.range(0, places.length).mapToObj(t -> row(places[t], means, t)));
    SafeFiles.writeText(
        folder.resolve(name + ".vtk"),
        out -> {
          boolean plain = !panels.isCurved() && function.shapes().isLowest();
          Mesh surface = panels.isCurved() ? mesh : Surfaces.flattened(mesh);
          NodalMesh nodal =
              plain
                  ? NodalMesh.of(surface, 1)
                  : NodalMesh.of(
                          surface,
                          Math.max(
                              function.shapes().degree(),
                              Math.min(DRAWN_ORDER, NodalMesh.orderOf(surface))))
                      .apart();
          NodalWriter.vtk(mesh, nodal, out);
          data(out, "CELL_DATA", column, means);
          if (!plain) {
            data(out, "POINT_DATA", column, function.at(NodalMesh.places(nodal.order())));
          }
        });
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
    if (found.answer().quantities().containsKey("gradients")) {
      SolutionFiles threefold = new SolutionFiles(folder, 3 * dimension, complex);
      table(
          folder.resolve("gradients.csv"),
          threefold.header(List.of("x1", "x2", "x3"), "gradient"),
          IntStream.range(0, points.length)
              .mapToObj(p -> threefold.row(points[p], found.answer().get("gradients"), p)));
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

  /** By default, VTK reads one array of scalars, one of vectors, and all arrays of one field. */
  private void data(Writer out, String section, String title, ComplexVector vector)
      throws IOException {
    out.write(section + " " + vector.size() / dimension + "\n");
    Map<String, double[]> arrays = new LinkedHashMap<>();
    arrays.put(complex ? title + "_real" : title, vector.real());
    if (complex) {
      arrays.put(title + "_imag", vector.imag());
    }
    int attributes = dimension == 1 || dimension == 3 ? 1 : 0;
    int written = 0;
    for (Map.Entry<String, double[]> array : arrays.entrySet()) {
      String name = array.getKey();
      double[] values = array.getValue();
      out.write(written == attributes ? "FIELD data " + (arrays.size() - attributes) + "\n" : "");
      out.write(
          written++ >= attributes
              ? name + " " + dimension + " " + values.length / dimension + " double\n"
              : dimension == 1
                  ? "SCALARS " + name + " double 1\nLOOKUP_TABLE default\n"
                  : "VECTORS " + name + " double\n");
      for (int i = 0; i < values.length; i++) {
        out.write(values[i] + (i % dimension == dimension - 1 ? "\n" : " "));
      }
    }
  }
}

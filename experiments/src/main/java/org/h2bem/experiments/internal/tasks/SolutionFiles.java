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
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshWriter;
import org.h2bem.plots.internal.SurfacePicture;
import org.joml.Vector3d;

/** Writes a solution with so many components on each triangle, real or complex. */
record SolutionFiles(Path folder, int dimension, boolean complex) {
  void write(SolveTask.Found found, ComplexVector density, String meaning) throws IOException {
    Mesh mesh = found.mesh();
    double[][] points = found.points();
    ComplexVector values = found.values();
    int n = mesh.triangleCount();
    NumPy.write(folder.resolve("solution.npy"), density, dimension, complex);
    table(
        folder.resolve("solution.csv"),
        header(List.of("x1", "x2", "x3", "area"), "density"),
        IntStream.range(0, n)
            .mapToObj(
                t -> {
                  Vector3d centre = centre(mesh, t);
                  return row(new double[] {centre.x, centre.y, centre.z, mesh.area(t)}, density, t);
                }));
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
    SafeFiles.writeText(
        folder.resolve("solution.vtk"),
        out -> {
          MeshWriter.VTK.write(mesh, out);
          out.write("CELL_DATA " + n + "\n");
          Map<String, double[]> arrays = new LinkedHashMap<>();
          arrays.put(complex ? "density_real" : "density", density.real());
          if (complex) {
            arrays.put("density_imag", density.imag());
          }
          cellData(out, arrays);
        });
    picture(mesh, density, meaning, "solution");
  }

  void writeSurfaceValues(Mesh mesh, ComplexVector values) throws IOException {
    NumPy.write(folder.resolve("surface-values.npy"), values, dimension, complex);
    picture(mesh, values, "solution on the surface", "surface-values");
  }

  private void picture(Mesh mesh, ComplexVector density, String meaning, String name)
      throws IOException {
    int n = mesh.triangleCount();
    boolean signed = dimension == 1 && !complex;
    double[] shown =
        IntStream.range(0, n)
            .mapToDouble(
                t ->
                    signed
                        ? density.real()[t]
                        : Arrays.stream(row(new double[0], density, t)).reduce(0, Math::hypot))
            .toArray();
    double[] corners =
        IntStream.range(0, 9 * n)
            .mapToDouble(k -> mesh.vertex(mesh.corner(k / 9, k / 3 % 3)).get(k % 3))
            .toArray();
    Pictures.savePng(
        SurfacePicture.of(
            n + " triangles", (signed ? "" : "size of the ") + meaning, corners, shown),
        folder,
        name);
  }

  static Vector3d centre(Mesh mesh, int t) {
    return mesh.vertex(mesh.corner(t, 0))
        .add(mesh.vertex(mesh.corner(t, 1)))
        .add(mesh.vertex(mesh.corner(t, 2)))
        .div(3);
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
  private void cellData(Writer out, Map<String, double[]> arrays) throws IOException {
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

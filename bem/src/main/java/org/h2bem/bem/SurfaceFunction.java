package org.h2bem.bem;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.problem.Representation;
import org.h2bem.bem.internal.space.Currents;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.io.VtkFunction;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * A function on a mesh's surface: a number or a vector at each point, real or complex. Immutable.
 */
public final class SurfaceFunction {
  private final Mesh mesh;
  private final Density density;

  /** Null unless it is a Raviart–Thomas field. */
  private final @Nullable Density divergence;

  SurfaceFunction(Mesh mesh, Density density) {
    this(mesh, density, null);
  }

  private SurfaceFunction(Mesh mesh, Density density, @Nullable Density divergence) {
    this.divergence = divergence;
    this.mesh = mesh;
    this.density = density;
  }

  /** Σ xᵢ φᵢ. With d components, function i has the coefficients from d·i. */
  public static SurfaceFunction of(Space space, ComplexVector coefficients) {
    if (coefficients.size() == 0
        || coefficients.size() % space.size() != 0
        || (space.isTangential() && coefficients.size() > space.size())) {
      throw new IllegalArgumentException(
          coefficients.size() + " coefficients do not fit the " + space);
    }
    if (space.isTangential()) {
      Currents currents = new Currents(Panels.of(space), space);
      return new SurfaceFunction(
          space.mesh(), currents.field(coefficients), currents.divergence(coefficients));
    }
    return new SurfaceFunction(space.mesh(), Density.of(Panels.of(space), space, coefficients));
  }

  /** The function of a space that {@linkplain Field#values stands for} a field. */
  public static SurfaceFunction of(Space space, Field field) {
    return of(space, field.values(space));
  }

  /** The mesh that it lives on. */
  public Mesh mesh() {
    return mesh;
  }

  /** The number of its components. */
  public int dimension() {
    return density.dimension();
  }

  /** Whether some value has an imaginary part. */
  public boolean isComplex() {
    return density.values().isComplex();
  }

  /** Whether it lives on the curved surface, and not on the flat triangles. */
  public boolean isCurved() {
    return density.panels().isCurved();
  }

  /** That of its polynomials. */
  public int degree() {
    return density.shapes().degree();
  }

  /** For each triangle, the mean of each component. */
  public ComplexVector means() {
    return density.means();
  }

  /** The integral of each component over the surface. */
  public ComplexVector integral() {
    int d = dimension();
    return Entries.map(
        density.integrals(),
        all ->
            IntStream.range(0, d)
                .mapToDouble(
                    c -> IntStream.range(0, all.length / d).mapToDouble(t -> all[d * t + c]).sum())
                .toArray());
  }

  /** The components at the surface's nearest point to each of some points. */
  public ComplexVector at(double[][] points) {
    Panels panels = density.panels();
    Nearness nearness = new Nearness(panels);
    int d = dimension();
    int count = density.shapes().count();
    ComplexVector values = ComplexVector.of(new double[d * points.length]);
    for (int p = 0; p < points.length; p++) {
      if (points[p].length != 3 || !new Vector3d(points[p]).isFinite()) {
        throw new IllegalArgumentException(
            "point "
                + (p + 1)
                + " is "
                + Arrays.toString(points[p])
                + ", not three finite coordinates");
      }
      Vector3d x = nearness.relative(points[p]);
      int i = nearness.nearest(x);
      Chart chart = panels.chart(i);
      Matrix shapes =
          density
              .shapes()
              .at(
                  List.of(
                      chart.foot(panels.nearestPoint(i, x).sub(chart.origin(), new Vector3d()))));
      for (int k = 0, first = d * count * panels.meshIndex(i); k < d * count; k++) {
        values.real()[d * p + k % d] += shapes.get(0, k / d) * density.values().real()[first + k];
        values.imag()[d * p + k % d] += shapes.get(0, k / d) * density.values().imag()[first + k];
      }
    }
    return values;
  }

  /** For each triangle and each of some places (u, v) on the reference triangle, the components. */
  public ComplexVector onTriangles(List<Vector2d> places) {
    return density.at(places);
  }

  /** For each triangle, the three coordinates of its middle, and then its area. */
  public double[][] triangles() {
    Panels panels = density.panels();
    double[][] rows = new double[panels.size()][];
    for (int i = 0; i < rows.length; i++) {
      rows[panels.meshIndex(i)] = Arrays.copyOf(panels.absolute(panels.middle(i)), 4);
      rows[panels.meshIndex(i)][3] = panels.area(i);
    }
    return rows;
  }

  /** For a picture: the same without the ripples that polynomials have beside a rim. */
  public SurfaceFunction calmed() {
    return new SurfaceFunction(mesh, density.calmed());
  }

  /** Its single or double layer at points, as {@link Galerkin#potential} gives it. */
  public ComplexVector potential(
      Layer layer, Kernel kernel, double[][] points, Tolerance tolerance) {
    Assembler assembler = new Assembler(mesh, Partitioning.standard(), Compute.standard());
    if (kernel.dimension() != dimension()) {
      throw new IllegalArgumentException(
          "the kernel has "
              + kernel.dimension()
              + " rows, but the function "
              + dimension()
              + " components");
    }
    if (layer == Layer.DOUBLE) {
      assembler.requireOrientation("double layer");
    }
    return assembler.potential(layer, kernel, density, points, tolerance);
  }

  /**
   * Of a current in a Raviart–Thomas space: the electric field at points, for {@link
   * Kernels#acoustic}.
   */
  public ComplexVector electricField(Kernel kernel, double[][] points, Tolerance tolerance) {
    return radiated(kernel, tolerance).valuesAt(points, tolerance);
  }

  /** Its magnetic field, times the impedance of space. */
  public ComplexVector magneticField(Kernel kernel, double[][] points, Tolerance tolerance) {
    return radiated(kernel, tolerance).magnetic(points);
  }

  /**
   * F with E ≈ F exp(ikR)/R far away in each direction, for a real k. The magnetic field has the
   * direction × F.
   */
  public ComplexVector farField(double k, double[][] directions) {
    return radiated(Kernels.acoustic(k), Tolerance.of(1e-8)).farField(k).along(directions);
  }

  private Representation radiated(Kernel kernel, Tolerance tolerance) {
    if (divergence == null) {
      throw new IllegalArgumentException("only a function of a Raviart-Thomas space is a current");
    }
    return Representation.electric(
        new Assembler(mesh, Partitioning.standard(), Compute.standard()),
        kernel,
        tolerance,
        density,
        divergence);
  }

  /**
   * Writes a legacy VTK file with the means and the polynomials under a name; with {@code complex},
   * their real and imaginary parts.
   */
  public void writeVtk(Writer out, String name, boolean complex) throws IOException {
    boolean plain = !isCurved() && density.shapes().isLowest();
    VtkFunction file = new VtkFunction(mesh, isCurved(), plain ? -1 : degree());
    file.writeMesh(out);
    file.writeData(
        out, "CELL_DATA", name, dimension(), means().real(), complex ? means().imag() : null);
    if (!plain) {
      ComplexVector values = density.at(file.places());
      file.writeData(
          out, "POINT_DATA", name, dimension(), values.real(), complex ? values.imag() : null);
    }
  }
}

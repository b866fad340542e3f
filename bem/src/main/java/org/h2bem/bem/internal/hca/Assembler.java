package org.h2bem.bem.internal.hca;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Acoustic;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.kernel.KernelLaw;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.jspecify.annotations.Nullable;

/** Makes the operators and potentials of one mesh. It builds each space's tree once. */
public final class Assembler {
  private final Mesh mesh;
  private final Partitioning partitioning;
  private final Compute compute;
  private final Map<Space, Unknowns> unknowns = new HashMap<>();
  private @Nullable Panels panels;
  private @Nullable Panels curved;

  public Assembler(Mesh mesh, Partitioning partitioning, Compute compute) {
    this.mesh = mesh;
    this.partitioning = partitioning;
    this.compute = compute;
  }

  /** With other blocks on the same elements, for spaces of a degree above 0. */
  public Assembler with(Partitioning other) {
    Assembler sibling = new Assembler(mesh, other, compute);
    sibling.curved = panels(true);
    return sibling;
  }

  public Mesh mesh() {
    return mesh;
  }

  public Partitioning partitioning() {
    return partitioning;
  }

  public Compute compute() {
    return compute;
  }

  public synchronized Panels panels() {
    if (panels == null) {
      panels = Surfaces.isCurved(mesh) ? new Panels(mesh, partitioning.leafSize()) : panels(true);
    }
    return panels;
  }

  /** The flat triangles, or the curved ones. */
  public synchronized Panels panels(boolean onSurface) {
    if (!onSurface && Surfaces.isCurved(mesh)) {
      return panels();
    }
    if (curved == null) {
      curved = Panels.curved(mesh, partitioning.leafSize());
    }
    return curved;
  }

  public synchronized Unknowns unknowns(Space space) {
    return unknowns.computeIfAbsent(
        space, key -> Unknowns.of(panels(key.isCurved()), key, partitioning.leafSize()));
  }

  public void notice(String message) {
    compute.run(
        workers -> {
          workers.notice(message);
          return message;
        });
  }

  public void requireOrientation(String operator) {
    Optional<String> fault = mesh.orientationFault();
    if (fault.isPresent()) {
      throw new AssemblyException(
          "the "
              + operator
              + " needs an oriented surface, and this one has no orientation: "
              + fault.get());
    }
  }

  /** A sum of both layers, with each triangle's own normal. */
  public GalerkinMatrix layers(Space test, Space trial, Integrand integrand, Tolerance tolerance) {
    if (test.isTangential() || trial.isTangential()) {
      throw new IllegalArgumentException(
          "Raviart-Thomas fields take the electric and the magnetic operator, and no layer of a kernel");
    }
    return matrix(test, trial, Form.layers(integrand), tolerance);
  }

  public GalerkinMatrix matrix(Space test, Space trial, Form form, Tolerance tolerance) {
    return new GalerkinMatrix(
        unknowns(test),
        unknowns(trial),
        form,
        partitioning.eta(),
        tolerance.value(),
        compute.dense());
  }

  public GalerkinMatrix hypersingular(Space test, Space trial, Kernel kernel, Tolerance tolerance) {
    if (!test.shapes().nodal() || !trial.shapes().nodal()) {
      throw new IllegalArgumentException(
          "the hypersingular operator needs linear functions, or continuous ones of a higher degree, on both sides; got "
              + test
              + " and "
              + trial);
    }
    requireOrientation("hypersingular operator");
    return matrix(
        test,
        trial,
        kernel instanceof Kelvin kelvin
            ? Form.hypersingular(kelvin)
            : Form.hypersingular(
                kernel,
                new KernelLaw(kernel, panels(test.isCurved()))
                    .freeSpace()
                    .orElseThrow(
                        () ->
                            new AssemblyException(
                                "the hypersingular operator needs stokes, elasticity or a kernel c*exp(-kappa*r)/r, for which Maue's formula holds, and this one has another form"))),
        tolerance);
  }

  /** One of Maxwell's operators, for the wave number of a kernel exp(ikr)/(4πr). */
  public GalerkinMatrix maxwell(
      Space test, Space trial, Kernel kernel, boolean electric, Tolerance tolerance) {
    requireFields(test, trial, "Maxwell's operators need");
    Complex k = Acoustic.waveNumber(kernel);
    return matrix(
        test, trial, electric ? Form.electric(k) : Form.magnetic(k, Trace.FIELD), tolerance);
  }

  private static void requireFields(Space test, Space trial, String subject) {
    if (!test.isTangential() || !trial.isTangential()) {
      throw new IllegalArgumentException(
          subject + " Raviart-Thomas fields on both sides; got " + test + " and " + trial);
    }
  }

  /** ∫ (n × v) · u. */
  public H2Matrix turnedMass(Space test, Space trial) {
    requireFields(test, trial, "the turned mass matrix needs");
    requireOrientation("turned mass matrix");
    return mass(test, trial, 1, true);
  }

  public H2Matrix assemble(GalerkinMatrix matrix) {
    return H2Matrix.assembled(
        compute.run(matrix::assemble), matrix.isComplex(), partitioning.eta(), compute);
  }

  public H2Matrix mass(Space test, Space trial, int dimension) {
    if (test.isTangential() || trial.isTangential()) {
      requireFields(test, trial, "their mass matrix needs");
    }
    return mass(test, trial, dimension, false);
  }

  private H2Matrix mass(Space test, Space trial, int dimension, boolean turned) {
    return H2Matrix.assembled(
        new CheckedMatrix(
            MassMatrix.of(unknowns(test), unknowns(trial), dimension, turned, partitioning.eta()),
            0,
            0),
        false,
        partitioning.eta(),
        compute);
  }

  /**
   * A layer's potential, with the density's components for each point. A scalar kernel acts on
   * each.
   */
  public ComplexVector potential(
      Layer layer, Kernel kernel, Density density, double[][] points, Tolerance tolerance) {
    for (int p = 0; p < points.length; p++) {
      if (points[p].length != 3
          || !(Math.abs(points[p][0]) + Math.abs(points[p][1]) + Math.abs(points[p][2]) < 1e100)) {
        throw new IllegalArgumentException(
            "point "
                + (p + 1)
                + " is "
                + Arrays.toString(points[p])
                + ", not three coordinates below 1e100");
      }
    }
    if (density.dimension() > kernel.dimension()) {
      return Entries.interleaved(
          IntStream.range(0, density.dimension())
              .mapToObj(c -> potential(layer, kernel, density.component(c), points, tolerance))
              .toList());
    }
    UnaryOperator<double[]> stored =
        values ->
            points.length == 0 || Arrays.stream(values).allMatch(value -> value == 0)
                ? new double[Channels.of(kernel).group() * points.length]
                : compute.run(
                    new Potential(
                            Setting.of(
                                    density.panels(),
                                    Integrand.of(kernel, layer),
                                    tolerance.value() / 10,
                                    compute.dense())
                                .with(new Setting.Counts(1, density.shapes().count(), false)),
                            density.shapes(),
                            values,
                            points,
                            tolerance.value())
                        ::evaluate);
    ComplexVector values = density.values();
    if (!kernel.isComplex()) {
      return Entries.map(values, stored);
    }
    return ComplexVector.ofInterleaved(stored.apply(values.interleaved()));
  }
}

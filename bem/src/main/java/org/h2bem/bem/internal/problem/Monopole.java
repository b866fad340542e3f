package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * Makes the operators of a small body in a wave exact for a nearly constant wave U. Such a body
 * scatters what is left when terms of the order 1 cancel to k², so the assembly's error on
 * constants would swamp the answer.
 *
 * <p>For A = [−G, K; K′, W] and the traces z of U, Green's formula gives A z = b. With the defect d
 * = b − A z and a mean w with wᵀz = 1, the symmetric A + d wᵀ + w dᵀ − (dᵀz) w wᵀ meets it.
 *
 * @param mean w, which reads the values alone
 * @param overlap dᵀz
 */
record Monopole(Calderon.Rows defect, double[] mean, Complex overlap) {
  /** Up to this phase over a body's radius, U is so nearly constant that the mesh resolves it. */
  private static final double SMALL = 0.3;

  /**
   * One for each small closed piece of a region's boundary.
   *
   * @param terms A, for derivatives and values
   */
  static List<Monopole> of(
      Shell shell,
      Kernel kernel,
      H2Matrix mass,
      BiFunction<ComplexVector, ComplexVector, Calderon.Rows> terms) {
    Complex kappa = Fundamental.of(shell.setup, kernel).freeSpace().orElseThrow().kappa();
    Regions regions = new Regions(shell.setup);
    Mesh mesh = shell.setup.mesh();
    List<Monopole> all = new ArrayList<>();
    for (int[] body : regions.closed(t -> 0)) {
      Vector3d centre = mesh.vertex(mesh.corner(body[0], 0));
      double diameter =
          Arrays.stream(body)
              .mapToDouble(t -> centre.distance(mesh.vertex(mesh.corner(t, 0))))
              .max()
              .orElseThrow();
      if (kappa.abs() * diameter > 2 * SMALL) {
        continue;
      }
      double[] onDensities = new double[shell.densities.size()];
      double[] onTraces = new double[shell.traces.size()];
      for (int t : body) {
        IntStream.range(0, shell.densities.shapes().count())
            .forEach(a -> onDensities[shell.densities.function(t, a)] = 1);
        IntStream.range(0, shell.traces.shapes().count())
            .forEach(a -> onTraces[shell.traces.function(t, a)] = 1);
      }
      Field wave =
          Field.of(
              "(exp((a + i*b)*(x1 - c)) + exp((a + i*b)*(c - x1)))/2",
              Map.of("a", kappa.re(), "b", kappa.im(), "c", centre.x));
      ComplexVector t =
          selected(wave.sampler(true).values(shell.setup.panels(), shell.densities), onDensities);
      ComplexVector u =
          selected(wave.sampler(false).values(shell.setup.panels(), shell.traces), onTraces);
      Complex half = new Complex(Math.signum(regions.volume(body)) / 2, 0);
      Calderon.Rows found = terms.apply(t, u);
      Calderon.Rows defect =
          new Calderon.Rows(
              Entries.minus(Entries.times(mass.apply(u), half.times(-1)), found.first()),
              Entries.minus(Entries.times(mass.transpose().apply(t), half), found.second()));
      double[] mean = Entries.scaled(onTraces, 1 / Entries.dot(onTraces, u.real()));
      all.add(
          new Monopole(defect, mean, product(defect.first(), t).plus(product(defect.second(), u))));
    }
    return all;
  }

  /** Zero off the body, where the wave may have overflowed. */
  private static ComplexVector selected(ComplexVector values, double[] on) {
    return Entries.map(
        values,
        part -> IntStream.range(0, on.length).mapToDouble(k -> on[k] > 0 ? part[k] : 0).toArray());
  }

  /** aᵀb, without conjugation. */
  private static Complex product(ComplexVector a, ComplexVector b) {
    return new Complex(
        Entries.dot(a.real(), b.real()) - Entries.dot(a.imag(), b.imag()),
        Entries.dot(a.real(), b.imag()) + Entries.dot(a.imag(), b.real()));
  }

  /** From the terms A (t, u). */
  Calderon.Rows corrected(Calderon.Rows terms, ComplexVector t, ComplexVector u) {
    ComplexVector w = ComplexVector.of(mean);
    Complex level = product(w, u);
    Complex rest =
        product(defect.first(), t).plus(product(defect.second(), u)).minus(overlap.times(level));
    return new Calderon.Rows(
        Entries.plus(terms.first(), Entries.times(defect.first(), level)),
        Entries.plus(
            Entries.plus(terms.second(), Entries.times(defect.second(), level)),
            Entries.times(w, rest)));
  }
}

package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;

/**
 * Dielectrics whose faces overlap without matching, so that no continuous function lives on them.
 * The unknown is the whole charge σ. Since the field beside a triangle is ±σ/2 − K′σ along its
 * normal, the free charge is
 *
 * <pre>q = (ε₊ + ε₋)/2 · M σ − (ε₊ − ε₋) K′σ.</pre>
 *
 * On conductors G σ = M·1 or 0, and on interfaces q = 0.
 */
final class EquivalentCharge {
  /** Beyond this contrast, the answers of two meshes may agree by chance far from their limit. */
  private static final double TRUSTED_CONTRAST = 30;

  private EquivalentCharge() {}

  static Formulation pose(
      Setup given, Conductors conductors, Media media, double[] permittivities) {
    DoubleSummaryStatistics range = Arrays.stream(permittivities).summaryStatistics();
    double contrast = range.getMax() / range.getMin();
    String cause = "faces of the dielectrics overlap without sharing their triangles, ";
    String cure = "; make them one mesh, as Gmsh's Coherence does";
    given.note(Survey.Trait.MEANS);
    if (given.survey() == null && given.degree() != Setup.FLAT) {
      throw new IllegalArgumentException(cause + "which allows no degree" + cure);
    }
    if (contrast > TRUSTED_CONTRAST) {
      throw new IllegalArgumentException(
          cause + "which works only up to a contrast of " + (int) TRUSTED_CONTRAST + cure);
    }
    // Free and bound charge cancel by the contrast.
    Setup setup = given.tightened(3 / contrast);

    double[] areas = setup.gram(1).areas();
    int n = areas.length;
    double[] onConductor = new double[n];
    double[] mean = new double[n];
    double[] jump = new double[n];
    double[] weight = new double[n];
    for (int t = 0; t < n; t++) {
      double front = permittivities[media.fronts()[t]];
      double back = permittivities[media.backs()[t]];
      onConductor[t] = conductors.holds(t) ? 1 : 0;
      mean[t] = (front + back) / 2 * areas[t];
      // Interfaces that overlap share the jump, and a conductor leaves it to them.
      jump[t] =
          (back - front) * (media.layers(t) == 0 ? 1 : (1 - onConductor[t]) / media.layers(t));
      weight[t] = (1 - onConductor[t]) * Math.pow(areas[t], 1.5) / mean[t] / 4;
    }
    double[] ones = Entries.filled(n, 1);
    List<double[]> potentials = conductors.potentials();
    return new Formulation(
        setup,
        1,
        assembly -> {
          H2Matrix potential =
              assembly
                  .layers(Integrand.of(Kernels.laplace(), Layer.SINGLE))
                  .scaled(onConductor, ones);
          H2Matrix charge =
              assembly
                  .layers(Integrand.of(Kernels.laplace(), Layer.DOUBLE))
                  .transpose()
                  .scaled(jump, ones)
                  .plusDiagonal(mean);
          // The weights give the rows of interfaces the size of G's.
          return Equation.of(
                  setup,
                  setup.densities(),
                  same -> List.of(potential, charge.scaled(weight, ones)),
                  Equation.given(
                      potentials.stream()
                          .map(v -> Entries.weighted(ComplexVector.of(v), areas))
                          .toArray(ComplexVector[]::new)),
                  found -> {
                    ComplexVector[] charges = charge.apply(found.x());
                    return conductors.outcome(
                        Arrays.stream(found.x())
                            .map(x -> setup.density(setup.densities(), x))
                            .toList(),
                        (i, j) -> Entries.dot(potentials.get(i), charges[j].real()),
                        found.statistics());
                  })
              .posed()
              .system()
              .apply(assembly);
        });
  }
}

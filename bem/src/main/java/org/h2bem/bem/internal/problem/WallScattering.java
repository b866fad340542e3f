package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;
import org.h2bem.mesh.Mesh;

/**
 * Walls with ∂u/∂n + ikB u = 0 for the total field u, by Burton and Miller's equation
 *
 * <pre>(W − ikB (M/2 + K′) − iη (M/2 − K − ikB G)) u = ∂u_in/∂n − iη u_in.</pre>
 *
 * The scattered wave is D u + ikB S u.
 */
public final class WallScattering {
  private WallScattering() {}

  public static Outcome solve(Setup given, Wave wave, Complex admittance) {
    Mesh mesh = given.mesh();
    Kernel kernel = wave.kernel();
    given.noteWave(wave.k());

    // A small hard body scatters only what is left when the terms of order k cancel.
    Setup setup = given.tightened(3 * wave.k() * given.panels().radius());
    if (mesh.enclosureFault().isPresent() && admittance.isZero()) {
      setup.requireSurface(false);
      if (MeshEdges.enclosesVolume(mesh)) {
        setup
            .assembler()
            .notice(
                "the surface is not closed, so the double layer alone is used, which has spurious resonances, since a part of it encloses a volume");
      }
      return ScreenProblem.solve(setup, kernel, space -> by -> wave.field().normalIntegrals(space))
          .scattering(wave);
    }
    setup.requireSurface(true);
    setup.note(Survey.Trait.SECOND_KIND);
    new Regions(setup).bounded(true);
    Complex eta = new Complex(0, wave.coupling(setup.panels()));
    Complex wall = new Complex(-wave.damping(), wave.k()).times(admittance);
    Space traces = setup.traces();
    Equation equation = new Equation(setup, 1);
    H2Matrix dipoles = equation.assemble(traces, traces, Integrand.of(kernel, Layer.DOUBLE));
    List<H2Matrix> terms =
        new ArrayList<>(
            List.of(
                equation.hypersingular(traces, kernel),
                Entries.times(dipoles, eta),
                Entries.times(equation.mass(traces, traces), wall.plus(eta).times(-0.5))));
    if (!admittance.isZero()) {
      terms.add(Entries.times(dipoles.transpose(), wall.times(-1)));
      terms.add(
          Entries.times(
              equation.assemble(traces, traces, Integrand.of(kernel, Layer.SINGLE)),
              eta.times(wall)));
    }
    H2Matrix[] all = terms.toArray(H2Matrix[]::new);
    Factorization factors = equation.factorSum(all);
    Equation.Solved solved =
        equation.solve(
            LinearOperator.sum(all),
            factors.inverse(),
            Entries.plus(
                wave.field().normalIntegrals(traces),
                Entries.times(wave.field().integrals(traces), eta.times(-1))));
    boolean resonant = BurtonMillerProblem.isResonant(setup, Side.EXTERIOR, wave.k(), factors);
    return equation
        .outcome(
            solved,
            traces,
            found -> {
              Density trace = setup.density(traces, found.x()[0]);
              return new Outcome(
                  new Representation(
                      setup.assembler(),
                      kernel,
                      setup.assembly(),
                      trace.times(wall),
                      trace,
                      Side.EXTERIOR,
                      true),
                  trace,
                  found.statistics(),
                  resonant);
            })
        .scattering(wave);
  }
}

package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.formula.Derived;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.bem.internal.space.Currents;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Sampler;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * The current j on perfect conductors, whose field E = ik S j − ∇ S div j/(ik) cancels the
 * tangential part of the incident one: T j = −E_in, with the electric operator T. Near a resonance
 * of a body's inside, η times the magnetic equation j/2 − n × K j = n × H_in is taken from it. The
 * sum has none.
 */
public final class MaxwellProblem {
  /** η. At edges the magnetic equation is the less accurate one, so it weighs less. */
  private static final double COUPLING = 0.2;

  /** The wave numbers of the probes, over k. Waves with k itself do not excite the inside. */
  private static final double[] PROBES = {0.5, 1.3, 1.6, 0.7, 1.4};

  /** From this share of a given field on, Green's formula outside shows a source inside. */
  private static final double LEAK = 1e-3;

  private final Setup setup;
  private final Wave wave;
  private final Complex ik;
  private final Space space;
  private final Currents currents;

  private MaxwellProblem(Setup setup, Wave wave) {
    this.setup = setup;
    this.wave = wave;
    ik = new Complex(-wave.damping(), wave.k());
    space =
        Space.split(
            setup.mesh(), Math.max(0, setup.degree()), setup.degree() != Setup.FLAT, ik.abs());
    currents = new Currents(setup.panels(), space);
  }

  /** For a wave that has a polarisation. */
  public static Formulation pose(Setup setup, Wave wave, @Nullable Mirror mirror) {
    setup.requireSurface(false);
    setup.noteWave(wave.k());
    setup.note(Survey.Trait.TANGENTIAL);
    if (wave.given() != null) {
      Fields.checkElectric(setup, wave.field(), new Complex(wave.k(), wave.damping()));
    }
    Wave all = wave.beside(mirror, true);
    // A tangential field has two components.
    return new Formulation(setup, 2, assembly -> new MaxwellProblem(setup, all).system(assembly))
        .scattering(all);
  }

  private LinearSystem system(Assembly assembly) {
    H2Matrix electric = assembly.form(space, Form.electric(new Complex(wave.k(), wave.damping())));
    ComplexVector load =
        Entries.times(currents.integrals(wave.field().sampler(false)), new Complex(-1, 0));
    double[] weights = couplings();
    // The magnetic equation says that there is no field inside, which a source there would belie.
    BooleanSupplier combinable =
        () ->
            Arrays.stream(weights).anyMatch(weight -> weight != 0)
                && (wave.kind() != Wave.Kind.OTHER
                    || (setup.mesh().enclosureFault().isEmpty()
                        && !Fields.hasInnerSource(
                            setup.with(4, setup.factor(), setup.residual()),
                            wave.field(),
                            wave.kernel(),
                            LEAK,
                            0)));
    try {
      Factorization factors = assembly.factor(electric);
      double gain = MeshEdges.enclosesVolume(setup.mesh()) ? gain(factors) : 1;
      if (gain <= Resonance.SPURIOUS || !combinable.getAsBoolean()) {
        return system(electric, factors, load, gain);
      }
    } catch (ArithmeticException singular) {
      if (!combinable.getAsBoolean()) {
        throw singular;
      }
    }
    H2Matrix[] terms = {
      electric,
      assembly
          .form(space, Form.magnetic(new Complex(wave.k(), wave.damping()), Trace.TURNED))
          .scaled(weights, Entries.filled(weights.length, 1)),
      setup
          .assemblerFor(2)
          .mass(space, space, 1)
          .scaled(weights, Entries.filled(weights.length, 0.5))
    };
    ComplexVector turnedCurl =
        currents.integrals(
            new Sampler(Derived.turnedCurl(wave.field().sampler(false).function()), false));
    return system(
        LinearOperator.sum(terms),
        assembly.factorSum(terms),
        Entries.plus(load, Entries.weighted(Entries.times(turnedCurl, ik.reciprocal()), weights)),
        1);
  }

  private LinearSystem system(
      LinearOperator matrix, Factorization factors, ComplexVector load, double gain) {
    return new LinearSystem(
        matrix,
        factors.inverse(),
        false,
        lowered -> new ComplexVector[] {load},
        lowered -> Sparse.lowering(space, 1, lowered),
        this::read,
        Resonance.isFound(setup, gain, false),
        null);
  }

  /** By function, −η on closed bodies whose normals point out, and otherwise 0. */
  private double[] couplings() {
    Regions regions = new Regions(setup);
    BitSet closed =
        regions.closed(t -> 0).stream()
            .filter(body -> regions.volume(body) > 0)
            .flatMapToInt(Arrays::stream)
            .collect(BitSet::new, BitSet::set, BitSet::or);
    return IntStream.range(0, space.size())
        .mapToDouble(function -> closed.get(space.item(function)) ? -COUPLING : 0)
        .toArray();
  }

  /**
   * The largest current of some smooth fields, over that of true waves, which is large on a thin
   * wire too.
   */
  private double gain(Factorization factors) {
    SplittableRandom random = new SplittableRandom(1);
    Supplier<Vector3d> unit =
        () ->
            new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .normalize();
    ComplexVector[] loads =
        Batched.vectors(
            PROBES.length + 2,
            p -> {
              Vector3d direction = unit.get();
              Vector3d field =
                  p < PROBES.length ? unit.get() : unit.get().cross(direction).normalize();
              return currents.integrals(
                  new Wave(
                          wave.k() * (p < PROBES.length ? PROBES[p] : 1),
                          0,
                          direction,
                          null,
                          Wave.Kind.OTHER,
                          ComplexVector.of(new double[] {field.x, field.y, field.z}))
                      .field()
                      .sampler(false));
            });
    double[] sizes =
        Arrays.stream(factors.solve(loads)).mapToDouble(x -> currents.field(x).norm()).toArray();
    return Arrays.stream(sizes).max().orElseThrow()
        / Math.max(sizes[PROBES.length], sizes[PROBES.length + 1]);
  }

  private Outcome read(LinearSystem.Found found) {
    Density current = currents.field(found.x()[0]);
    return found.outcome(
        Representation.electric(
                setup.assembler(),
                wave.kernel(),
                setup.assembly(),
                current,
                currents.divergence(found.x()[0]))
            .with(List.of(), Fields.largest(wave.field().at(Fields.samples(setup.panels())))),
        current);
  }
}

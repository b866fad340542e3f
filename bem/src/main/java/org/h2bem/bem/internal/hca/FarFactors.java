package org.h2bem.bem.internal.hca;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.form.Term;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.quadrature.PanelIntegrator;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.core.internal.cross.KernelMatrix.Factors;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * Far blocks by hybrid cross approximation (HCA): the outer factors of a {@link Skeleton} are
 * integrated over the triangles. A derivative takes the pivots of g and differentiates a factor.
 * Where all y lie in one plane, ∂g/∂n is a smooth kernel itself, whose own pivots are tried first.
 * One instance serves one thread.
 */
final class FarFactors {
  /** Below this accuracy, the rounding errors of a derivative spoil it for pivoting. */
  private static final double FLAT_FROM = 1e-9;

  /**
   * What the terms of a form lose of the skeleton's accuracy. With less, many blocks need a second
   * try.
   */
  private static final double CANCELLED_DIGITS = 0.7;

  private final Setting setting;
  private final Form form;
  private final Integrand integrand;
  private final Integrand plain;
  private final Side rows;
  private final Side columns;
  private final Dense dense;
  private final PanelIntegrator outer;
  private final TraceIntegrals testTraces;
  private final TraceIntegrals trialTraces;

  FarFactors(Setting setting, Form form, Side rows, Side columns) {
    this.setting = setting;
    this.form = form;
    this.rows = rows;
    this.columns = columns;
    integrand = form.integrand();
    plain = integrand.plain();
    dense = setting.dense().over(form.channels().complex());
    outer = new PanelIntegrator(setting);
    testTraces =
        new TraceIntegrals(
            setting, rows.space(), form.terms().stream().map(Term::test).distinct().toList());
    trialTraces =
        new TraceIntegrals(
            setting, columns.space(), form.terms().stream().map(Term::trial).distinct().toList());
  }

  /** Null if none are found. */
  @Nullable Factors of(Cluster t, Cluster s, double relative, int effort) {
    // By parts, a form is its kernel's second derivative for continuous functions alone.
    boolean ofValues =
        form.isPlain()
            || (form.byParts()
                && !rows.space().hasCutOffHats(rows.functions(t))
                && !columns.space().hasCutOffHats(columns.functions(s)));
    if (!ofValues && form.channels().dimension() > 1) {
      return null;
    }
    boolean flat =
        form.isPlain()
            && !integrand.has(Layer.SINGLE)
            && effort < 2
            && relative > FLAT_FROM
            && columns.box(s).isCoplanar(columns.box(s), 4 * setting.panels().slack());
    Integrand pivoted = flat ? integrand : plain;
    boolean across = form.byParts() && ofValues;
    boolean acrossY = across || (integrand.has(Layer.DOUBLE) && !flat);
    Skeleton skeleton =
        Skeleton.of(
            setting,
            pivoted,
            new Skeleton.Boxed(rows.functions(t), rows.box(t), across, rows.cost()),
            new Skeleton.Boxed(columns.functions(s), columns.box(s), acrossY, columns.cost()),
            (acrossY ? 1 : 0) + (form.isPlain() ? 0 : CANCELLED_DIGITS),
            relative,
            effort);
    if (skeleton == null || skeleton.isEmpty()) {
      return skeleton == null ? null : zero(t, s);
    }
    Block block = new Block(t, s, skeleton, effort < 2 ? relative : 0, effort);
    Factors factors = ofValues ? block.ofValues(pivoted) : block.ofTerms();
    // The boxes reach beyond the surface, where a kernel need not be finite. Dense blocks do not.
    return Double.isFinite(dense.frobenius(factors.left()) + dense.frobenius(factors.right()))
        ? factors
        : null;
  }

  Factors zero(Cluster t, Cluster s) {
    return new Factors(dense.zeros(t.size(), 0), dense.zeros(s.size(), 0));
  }

  /** Two clusters with their skeleton. */
  private final class Block {
    private final Cluster t;
    private final Cluster s;
    private final Skeleton skeleton;
    private final double sampled;
    private final int effort;

    Block(Cluster t, Cluster s, Skeleton skeleton, double sampled, int effort) {
      this.t = t;
      this.s = s;
      this.skeleton = skeleton;
      this.sampled = sampled;
      this.effort = effort;
    }

    /**
     * A form by parts differentiates both factors. In the left one, x then takes the place of y.
     */
    Factors ofValues(Integrand pivoted) {
      Integrand left = form.isPlain() ? pivoted : plain.derivative();
      Integrand right = form.isPlain() ? integrand : integrand.derivative();
      int group = form.channels().group();
      return OuterFactors.of(
          new OuterFactors.Side(
              rows.functions(t),
              group,
              part ->
                  skeleton
                      .ys()
                      .gather(
                          outer.integrals(
                              rows.space(),
                              part,
                              !form.isPlain(),
                              left,
                              skeleton.ys().points(),
                              s.box(),
                              effort),
                          left.channels(),
                          !form.isPlain() && form.channels().dimension() > 1),
              form.isPlain() ? skeleton.left() : skeleton.left().copy().scale(-1)),
          new OuterFactors.Side(
              columns.functions(s),
              group,
              part ->
                  skeleton
                      .xs()
                      .gather(
                          outer.integrals(
                              columns.space(),
                              part,
                              true,
                              right,
                              skeleton.xs().points(),
                              t.box(),
                              effort),
                          right.channels(),
                          true),
              skeleton.right()),
          sampled,
          dense);
    }

    /**
     * With the pivots of a scalar kernel once for each component of the test functions' traces.
     * Each is truncated by itself first, which costs far less than all at once.
     */
    Factors ofTerms() {
      Matrix[][] overX =
          testTraces.of(rows.functions(t), plain, skeleton.ys().points(), s.box(), effort);
      Matrix[][] overY =
          coupled(
              trialTraces.of(
                  columns.functions(s), integrand, skeleton.xs().points(), t.box(), effort));
      Matrix left = skeleton.left();
      Matrix right = skeleton.right();
      List<Factors> strands =
          IntStream.range(0, overX.length)
              .mapToObj(
                  k ->
                      OuterFactors.truncated(
                          dense.times(skeleton.ys().gather(overX[k], form.channels(), false), left),
                          dense.times(skeleton.xs().gather(overY[k], form.channels(), true), right),
                          sampled,
                          dense))
              .toList();
      return new Factors(
          beside(strands.stream().map(Factors::left).toList()),
          beside(strands.stream().map(Factors::right).toList()));
    }
  }

  /**
   * What each strand of the test functions meets, from the integrals by strand of the trial
   * functions.
   */
  private Matrix[][] coupled(Matrix[][] integrals) {
    Matrix[][] sums = new Matrix[testTraces.strands()][form.channels().count()];
    Arrays.stream(sums)
        .forEach(
            each ->
                Arrays.setAll(
                    each, c -> Matrix.zeros(integrals[0][0].rows(), integrals[0][0].columns())));
    for (Form.Part part : form.parts()) {
      Term term = part.term();
      for (int a = 0; a < term.test().components(); a++) {
        for (int b = 0; b < term.trial().components(); b++) {
          if (term.coupling(a, b) != 0) {
            setting
                .dense()
                .add(
                    part.weight() * term.coupling(a, b),
                    integrals[trialTraces.strand(term.trial(), b)][part.channel()],
                    sums[testTraces.strand(term.test(), a)][part.output()]);
          }
        }
      }
    }
    return sums;
  }

  private Matrix beside(List<Matrix> parts) {
    Matrix all = dense.zeros(parts.get(0).rows(), parts.stream().mapToInt(Matrix::columns).sum());
    int at = 0;
    for (Matrix part : parts) {
      all.columnRange(at, at + part.columns()).assign(part);
      at += part.columns();
    }
    return all;
  }
}

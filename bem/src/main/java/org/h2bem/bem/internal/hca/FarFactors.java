package org.h2bem.bem.internal.hca;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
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

  /**
   * Whether a form by parts is its unreduced kernel between two clusters: for continuous functions
   * alone.
   */
  boolean isUnreduced(Cluster t, Cluster s) {
    return form.byParts()
        && !rows.space().hasCutOffHats(rows.functions(t))
        && !columns.space().hasCutOffHats(columns.functions(s));
  }

  /** Null if none are found. */
  @Nullable Factors of(Cluster t, Cluster s, double relative, int effort) {
    boolean ofValues = form.isPlain() || isUnreduced(t, s);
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
            (across ? 1 : form.isPlain() ? 0 : Integer.getInteger("der", 1)) + (acrossY ? 1 : 0),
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
      return factors(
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
          form.isPlain() ? skeleton.left() : skeleton.left().copy().scale(-1),
          skeleton.right());
    }

    /** With the pivots of a scalar kernel once for each component of the test functions' traces. */
    Factors ofTerms() {
      return factors(
          part ->
              beside(
                  Arrays.stream(testTraces.of(part, plain, skeleton.ys().points(), s.box(), effort))
                      .map(strand -> skeleton.ys().gather(strand, form.channels(), false))
                      .toList()),
          part ->
              beside(
                  Arrays.stream(
                          coupled(
                              trialTraces.of(
                                  part, integrand, skeleton.xs().points(), t.box(), effort)))
                      .map(strand -> skeleton.xs().gather(strand, form.channels(), true))
                      .toList()),
          repeated(skeleton.left()),
          repeated(skeleton.right()));
    }

    private Factors factors(
        Function<Cluster, Matrix> overX,
        Function<Cluster, Matrix> overY,
        Matrix left,
        Matrix right) {
      int group = form.channels().group();
      return OuterFactors.of(
          new OuterFactors.Side(rows.functions(t), group, overX, left),
          new OuterFactors.Side(columns.functions(s), group, overY, right),
          sampled,
          dense);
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
    int width = parts.get(0).columns();
    Matrix all = dense.zeros(parts.get(0).rows(), width * parts.size());
    IntStream.range(0, parts.size())
        .forEach(k -> all.columnRange(k * width, (k + 1) * width).assign(parts.get(k)));
    return all;
  }

  /** On the diagonal, once for each strand. */
  private Matrix repeated(Matrix inner) {
    int strands = testTraces.strands();
    Matrix all = dense.zeros(strands * inner.rows(), strands * inner.columns());
    IntStream.range(0, strands)
        .forEach(
            k ->
                all.rowRange(k * inner.rows(), (k + 1) * inner.rows())
                    .columnRange(k * inner.columns(), (k + 1) * inner.columns())
                    .assign(inner));
    return all;
  }
}

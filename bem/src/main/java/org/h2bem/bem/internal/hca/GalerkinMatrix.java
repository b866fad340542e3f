package org.h2bem.bem.internal.hca;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.quadrature.Form;
import org.h2bem.bem.internal.quadrature.HardestPairs;
import org.h2bem.bem.internal.quadrature.MaueMoments;
import org.h2bem.bem.internal.quadrature.PairQuadrature;
import org.h2bem.bem.internal.quadrature.PanelIntegrator;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.quadrature.Smoothness;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.cross.KernelCompression;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.factor.Factors;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * The Galerkin matrix of an integrand between two spaces, with far blocks by hybrid cross
 * approximation (HCA): the outer factors of a {@link Skeleton} are integrated over the triangles. A
 * derivative takes the pivots of g and differentiates the last factor. Where all y lie in one
 * plane, ∂g/∂n is a smooth kernel itself, whose own pivots are tried first. The hypersingular
 * operator differentiates both outer factors.
 *
 * <p>Each function has a group of rows, for the components and the parts of a complex number.
 */
public final class GalerkinMatrix implements CheckedMatrix.Source {
  /** The share of the tolerance for quadrature; the compression gets the rest. */
  private static final double QUADRATURE_SHARE = 0.1;

  /** Below this accuracy, the rounding errors of a derivative spoil it for pivoting. */
  private static final double FLAT_FROM = 1e-9;

  /** The final check integrates this much more accurately. */
  private static final double REFERENCE_GAIN = 10;

  private static final int CHECKED_LINES = 6;
  private static final int EDGES_PER_WAVE = 6;
  private static final int UNKNOWNS_PER_WAVE = 4;

  /** A line of polynomials takes a whole row of elements, so there is one for so many triangles. */
  private static final int TRIANGLES_PER_LINE = 150;

  private final Setting setting;
  private final Integrand integrand;
  private final Integrand plain;
  private final Panels panels;
  private final Channels channels;
  private final int group;
  private final Side rows;
  private final Side columns;
  private final BlockTree blocks;
  private final double tolerance;

  /** Null unless this is the hypersingular operator of a kernel c · exp(−κr)/r. */
  private final @Nullable Complex kappa;

  /** Null for flat constants and hats, which have closed forms. */
  private final @Nullable Form form;

  private final ElementEntries.Kept kept = new ElementEntries.Kept(true);
  private final ElementEntries.Kept keptForCheck = new ElementEntries.Kept(false);

  private final Map<Thread, Tools> tools = new ConcurrentHashMap<>();

  private record Tools(BlockEntries entries, BlockEntries reference, PanelIntegrator outer) {}

  public GalerkinMatrix(
      Unknowns test,
      Unknowns trial,
      Integrand integrand,
      @Nullable Complex kappa,
      double eta,
      double tolerance,
      Dense dense) {
    this.tolerance = tolerance;
    this.kappa = kappa;
    this.integrand = integrand;
    plain = integrand.plain();
    panels = test.panels();
    channels = integrand.channels();
    group = channels.group();
    setting =
        Setting.of(panels, integrand, QUADRATURE_SHARE * tolerance, dense)
            .with(new Setting.Counts(test.shapes(), trial.shapes(), false));
    rows = new Side(test, group, dense);
    columns = trial == test ? rows : new Side(trial, group, dense);
    form =
        test.isLowest() && trial.isLowest()
            ? null
            : new Form(setting, test.basis(), trial.basis(), kappa);

    blocks = BlockTree.of(test.tree(), trial.tree(), BlockTree.admissibility(eta)).expanded(group);
  }

  public BlockTree blocks() {
    return blocks;
  }

  public KernelCompression compression() {
    return new KernelCompression(
        blocks, this, (1 - QUADRATURE_SHARE) * tolerance, !setting.rough(), setting.dense());
  }

  public CheckedMatrix assemble(Workers workers) {
    if (setting.rough()) {
      workers.notice(Smoothness.ADVICE);
    }
    requireFit();
    tellResolution(workers);
    try {
      CheckedMatrix checked =
          CheckedMatrix.of(blocks, this, tolerance, 1 - QUADRATURE_SHARE, setting.dense(), workers);
      return new CheckedMatrix(
          checked.matrix(),
          Math.max(checked.error(), HardestPairs.error(setting, form, tolerance, workers)),
          tolerance);
    } catch (ArithmeticException failed) {
      throw new AssemblyException(String.valueOf(failed.getMessage()));
    }
  }

  /** The charts of the elements must follow the surface to the tolerance. */
  private void requireFit() {
    for (int i = 0; panels.isCurved() && i < panels.size(); i++) {
      double misfit = panels.element(i).misfit() / panels.triangle(i).width();
      if (misfit > tolerance) {
        throw new AssemblyException(
            String.format(
                Locale.ROOT,
                "the curved triangle %d is too bent or not smooth, so polynomials follow it only to %.0e; refine the mesh or loosen the tolerance",
                panels.meshIndex(i),
                misfit));
      }
    }
  }

  private void tellResolution(Workers workers) {
    int degree = Math.min(densityDegree(rows.space()), densityDegree(columns.space()));
    double edges = 2 * Math.PI / setting.profile().waveNumber() / panels.longestEdge();
    if (degree == 0 && edges < EDGES_PER_WAVE) {
      workers.notice(
          String.format(
              Locale.ROOT,
              "the mesh has %.1f of its longest edges to a wavelength, fewer than six, so it does not resolve the wave; refine it",
              edges));
    } else if (degree > 0 && (degree + 1) * edges < UNKNOWNS_PER_WAVE) {
      workers.notice(
          String.format(
              Locale.ROOT,
              "the longest edges have %.1f unknowns to a wavelength, fewer than four, so they do not resolve the wave; refine the mesh or raise the degree",
              (degree + 1) * edges));
    }
  }

  private static int densityDegree(Unknowns space) {
    return space.basis().degree() - (space.basis().nodal() ? 1 : 0);
  }

  @Override
  public boolean wantsEveryEntry() {
    return setting.rough();
  }

  @Override
  public boolean isSymmetric() {
    return rows == columns && (kappa != null || integrand.isSymmetric());
  }

  @Override
  public boolean isComplex() {
    return channels.complex();
  }

  @Override
  public int group() {
    return group;
  }

  @Override
  public int cheapEntries() {
    return form != null
        ? 132 * 132
        : 132 * 132 / (rows.space().shapes() + 1) / (columns.space().shapes() + 1) * 4;
  }

  @Override
  public int checkedLines() {
    return Math.min(
        setting.rough() ? 2 : CHECKED_LINES,
        form == null ? CHECKED_LINES : 1 + panels.size() / TRIANGLES_PER_LINE);
  }

  @Override
  public int run(boolean ofRows) {
    Unknowns space = (ofRows ? rows : columns).space();
    return group * (space.basis().nodal() ? 1 : space.shapes());
  }

  private Tools tools() {
    return tools.computeIfAbsent(
        Thread.currentThread(),
        thread ->
            new Tools(
                entries(setting),
                entries(
                    setting.withAccuracy(
                        setting.accuracy() / (setting.rough() ? 1 : REFERENCE_GAIN))),
                new PanelIntegrator(setting)));
  }

  private BlockEntries entries(Setting how) {
    return form != null
        ? new ElementEntries(
            how,
            rows.space(),
            columns.space(),
            form,
            rows.space().basis().nodal() || columns.space().basis().nodal()
                ? (how == setting ? kept : keptForCheck)
                : null)
        : new MomentEntries(
            how,
            rows.space(),
            columns.space(),
            kappa == null ? new PairQuadrature(how) : new MaueMoments(how, kappa));
  }

  /** What a function's curl does to the rounding errors of its moments. */
  private double steepness(Side side, int from, int to) {
    return kappa == null ? 1 : side.steepness(from, to);
  }

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    return vanishes(t, s)
        ? Matrix.zeros(t.size(), s.size(), isComplex())
        : tools()
            .entries
            .block(rows.functions(t), columns.functions(s), isSymmetric() && t.id() == s.id());
  }

  @Override
  public Matrix reference(Cluster t, Cluster s) {
    return RealForm.written(tools().reference.block(rows.functions(t), columns.functions(s), false))
        .rowRange(t.start() % group, t.start() % group + t.size())
        .columnRange(s.start() % group, s.start() % group + s.size());
  }

  @Override
  public double[] entries(int[] ofRows, int[] ofColumns) {
    return tools().reference.entries(ofRows, ofColumns);
  }

  @Override
  public double entryNoise(int row, int column) {
    int i = rows.space().panel(row / group);
    double r = Math.max(panels.distance(i, columns.space().panel(column / group)), panels.half(i));
    return 4
        * setting.noise(r)
        * steepness(rows, row, row + 1)
        * steepness(columns, column, column + 1)
        * rowWeight(row)
        * columnWeight(column);
  }

  /** The double layer of a radial kernel vanishes between clusters in one plane. */
  private boolean vanishes(Cluster t, Cluster s) {
    return setting.heightMatters()
        && !integrand.has(Layer.SINGLE)
        && columns.box(s).isCoplanar(rows.box(t), 4 * panels.slack());
  }

  @Override
  public double rowWeight(int row) {
    return rows.space().weight(row / group);
  }

  @Override
  public double columnWeight(int column) {
    return columns.space().weight(column / group);
  }

  @Override
  public double rowDistance(int row, Box box) {
    return panels.distance(rows.space().panel(row / group), box);
  }

  @Override
  public double columnDistance(int column, Box box) {
    return panels.distance(columns.space().panel(column / group), box);
  }

  @Override
  public double noise(Cluster t, Cluster s) {
    return vanishes(t, s)
        ? Double.POSITIVE_INFINITY
        : setting.noise(t.box().distance(s.box()))
            * steepness(rows, t.start(), t.end())
            * steepness(columns, s.start(), s.end());
  }

  @Override
  public @Nullable Factors cross(Cluster t, Cluster s, double relative, int effort) {
    if (vanishes(t, s)) {
      return zero(t, s);
    }
    // Maue's formula is −∂²g/∂n∂n only for functions that are continuous.
    if (kappa != null
        && (rows.space().hasCutOffHats(rows.functions(t))
            || columns.space().hasCutOffHats(columns.functions(s)))) {
      return null;
    }
    boolean flat =
        !integrand.has(Layer.SINGLE)
            && effort < 2
            && relative > FLAT_FROM
            && columns.box(s).isCoplanar(columns.box(s), 4 * panels.slack());
    Integrand pivoted = flat ? integrand : plain;
    Skeleton skeleton =
        Skeleton.of(
            setting,
            pivoted,
            new Skeleton.Boxed(rows.functions(t), rows.box(t)),
            new Skeleton.Boxed(columns.functions(s), columns.box(s)),
            kappa != null ? 2 : integrand.has(Layer.DOUBLE) && !flat ? 1 : 0,
            relative,
            effort);
    if (skeleton == null || skeleton.isEmpty()) {
      return skeleton == null ? null : zero(t, s);
    }
    Dense dense = setting.dense().over(isComplex());
    PanelIntegrator outer = tools().outer;
    Integrand left = kappa == null ? pivoted : plain.derivative();
    Integrand right = kappa == null ? integrand : integrand.derivative();
    Function<Cluster, Matrix> overX =
        part ->
            skeleton
                .ys()
                .gather(
                    outer.integrals(
                        rows.space(),
                        part,
                        kappa != null,
                        left,
                        skeleton.ys().points(),
                        s.box(),
                        effort),
                    channels,
                    false);
    Function<Cluster, Matrix> overY =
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
                    channels,
                    true);
    Factors factors =
        OuterFactors.of(
            new OuterFactors.Side(rows.functions(t), group, overX),
            new OuterFactors.Side(columns.functions(s), group, overY),
            skeleton,
            effort < 2 ? relative : 0,
            dense);
    if (kappa != null) {
      factors.left().scale(-1);
    }
    // The boxes reach beyond the surface, where a kernel need not be finite. Dense blocks do not.
    return Double.isFinite(dense.frobenius(factors.left()) + dense.frobenius(factors.right()))
        ? factors
        : null;
  }

  private Factors zero(Cluster t, Cluster s) {
    return new Factors(
        Matrix.zeros(t.size(), 0, isComplex()), Matrix.zeros(s.size(), 0, isComplex()));
  }
}

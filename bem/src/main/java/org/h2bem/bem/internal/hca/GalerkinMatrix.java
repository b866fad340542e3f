package org.h2bem.bem.internal.hca;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.form.Term;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.polynomial.Basis;
import org.h2bem.bem.internal.polynomial.FluxShapes;
import org.h2bem.bem.internal.quadrature.ElementForm;
import org.h2bem.bem.internal.quadrature.HardestPairs;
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
 * The Galerkin matrix of a {@link Form} between two spaces.
 *
 * <p>Each function has a group of rows, for the components and the parts of a complex number.
 */
public final class GalerkinMatrix implements CheckedMatrix.Source {
  /** The share of the tolerance for quadrature; the compression gets the rest. */
  private static final double QUADRATURE_SHARE = 0.1;

  /** The final check integrates this much more accurately. */
  private static final double REFERENCE_GAIN = 10;

  /** Clusters that lie so far apart have no pair of triangles that is close. */
  private static final BiPredicate<Cluster, Cluster> APART = BlockTree.admissibility(4);

  /** Blocks of up to so many constants on each side are cheaper whole than by a skeleton. */
  private static final int CHEAP_SIDE = 132;

  private static final int CHECKED_LINES = 6;
  private static final int EDGES_PER_WAVE = 6;
  private static final int UNKNOWNS_PER_WAVE = 4;

  /** A line of polynomials takes a whole row of elements, so there is one for so many triangles. */
  private static final int TRIANGLES_PER_LINE = 150;

  private final Setting setting;
  private final Integrand integrand;

  private final Panels panels;
  private final Channels channels;
  private final int group;
  private final Side rows;
  private final Side columns;
  private final BlockTree blocks;
  private final double tolerance;

  private final Form form;

  /** Null for the lowest functions on flat triangles, whose integrals have loops of their own. */
  private final @Nullable ElementForm onElements;

  private final ElementEntries.Kept kept = new ElementEntries.Kept(true);
  private final ElementEntries.Kept keptForCheck = new ElementEntries.Kept(false);

  private final Map<Thread, Tools> tools = new ConcurrentHashMap<>();

  private record Tools(
      BlockEntries near, BlockEntries apart, BlockEntries reference, FarFactors far) {}

  public GalerkinMatrix(
      Unknowns test, Unknowns trial, Form form, double eta, double tolerance, Dense dense) {
    this.tolerance = tolerance;
    this.form = form;
    integrand = form.integrand();
    panels = test.panels();
    channels = form.channels();
    group = channels.group();
    setting = Setting.of(panels, integrand, QUADRATURE_SHARE * tolerance, dense);
    rows = new Side(test, form, Term::test, dense);
    columns =
        trial == test && form.terms().stream().allMatch(term -> term.test() == term.trial())
            ? rows
            : new Side(trial, form, Term::trial, dense);
    // The entries of a gradient have only a principal value, which the rules on elements find.
    onElements =
        test.isLowest() && trial.isLowest() && (form.isPlain() || !integrand.has(Layer.DOUBLE))
            ? null
            : new ElementForm(setting, form, test.basis(), trial.basis(), test == trial);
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
          Math.max(
              checked.error(),
              HardestPairs.error(
                  setting.with(new Setting.Counts(hats(rows), hats(columns), false)),
                  onElements,
                  tolerance,
                  workers)),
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
    return space.basis().degree() - (space.basis().isJoined() ? 1 : 0);
  }

  private static int hats(Side side) {
    return side.space().basis().isJoined() ? 3 : 1;
  }

  @Override
  public boolean wantsEveryEntry() {
    return setting.rough();
  }

  @Override
  public boolean isSymmetric() {
    return rows == columns && form.symmetric();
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
    // Skeletons pay only in larger blocks for fields, which have four times the rank, and for
    // continuous polynomials, whose pairs are kept.
    Basis basis = rows.space().basis();
    int side =
        basis instanceof FluxShapes || (basis.isJoined() && onElements != null)
            ? 2 * CHEAP_SIDE
            : CHEAP_SIDE;
    return onElements != null || side > CHEAP_SIDE
        ? side * side
        : side * side / (hats(rows) + 1) / (hats(columns) + 1) * 4;
  }

  @Override
  public int checkedLines() {
    return Math.min(
        setting.rough() ? 2 : CHECKED_LINES,
        onElements == null ? CHECKED_LINES : 1 + panels.size() / TRIANGLES_PER_LINE);
  }

  @Override
  public int run(boolean ofRows) {
    Unknowns space = (ofRows ? rows : columns).space();
    return group * (space.basis().isJoined() ? 1 : space.slots());
  }

  private Tools tools() {
    return tools.computeIfAbsent(
        Thread.currentThread(),
        thread ->
            new Tools(
                entries(setting, false),
                entries(setting, true),
                entries(
                    setting.withAccuracy(
                        setting.accuracy() / (setting.rough() ? 1 : REFERENCE_GAIN)),
                    true),
                new FarFactors(setting, form, rows, columns)));
  }

  private BlockEntries entries(Setting how, boolean apart) {
    Unknowns test = rows.space();
    Unknowns trial = columns.space();
    return onElements == null
        ? new MomentEntries(how, form, test, trial, apart)
        : new ElementEntries(
            how,
            test,
            trial,
            onElements,
            test.basis().isJoined() || trial.basis().isJoined()
                ? (how == setting ? kept : keptForCheck)
                : null);
  }

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    return vanishes(t, s)
        ? Matrix.zeros(t.size(), s.size(), isComplex())
        : (form.isPlain() || onElements != null || !APART.test(t, s) ? tools().near : tools().apart)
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
    return 4 * setting.noise(r) * rowWeight(row) * columnWeight(column);
  }

  /** The double layer of a radial kernel vanishes between clusters in one plane. */
  private boolean vanishes(Cluster t, Cluster s) {
    return ((setting.heightMatters() && !integrand.has(Layer.SINGLE))
            || setting.profile().vanishesInPlane())
        && columns.box(s).isCoplanar(rows.box(t), 4 * panels.slack());
  }

  @Override
  public double rowWeight(int row) {
    return rows.weight(row);
  }

  @Override
  public double columnWeight(int column) {
    return columns.weight(column);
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
    return vanishes(t, s) ? Double.POSITIVE_INFINITY : setting.noise(t.box().distance(s.box()));
  }

  @Override
  public @Nullable Factors cross(Cluster t, Cluster s, double relative, int effort) {
    return vanishes(t, s) ? tools().far.zero(t, s) : tools().far.of(t, s, relative, effort);
  }
}

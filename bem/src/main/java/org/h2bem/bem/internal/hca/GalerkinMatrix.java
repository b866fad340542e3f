package org.h2bem.bem.internal.hca;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.form.Term;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Integrand;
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

  /** The rules know a first derivative's terms, and those of a second are about so much larger. */
  private static final double SECOND_DERIVATIVE = 3;

  /** Clusters that lie so far apart have no pair of triangles that is close. */
  private static final BiPredicate<Cluster, Cluster> APART = BlockTree.admissibility(4);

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

  /** For the matrix and for its check, each of the form and of its unreduced kernel. */
  private final List<ElementEntries.Kept> kept =
      Stream.of(true, false, true, false).map(ElementEntries.Kept::new).toList();

  private final Map<Thread, Tools> tools = new ConcurrentHashMap<>();

  /** For blocks that touch, for those that lie apart, and for these by the unreduced kernel. */
  private record Ways(BlockEntries near, BlockEntries apart, BlockEntries unreduced) {}

  private record Tools(Ways entries, Ways reference, FarFactors far) {}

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
        test.isLowest() && trial.isLowest() && (form.isPlain() || integrand.derivatives() == 0)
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
    return Integer.getInteger(
        "cheap",
        onElements != null ? 132 * 132 : 132 * 132 / (hats(rows) + 1) / (hats(columns) + 1) * 4);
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
                ways(setting, 0),
                ways(
                    setting.withAccuracy(
                        setting.accuracy() / (setting.rough() ? 1 : REFERENCE_GAIN)),
                    1),
                new FarFactors(setting, form, rows, columns)));
  }

  private Ways ways(Setting how, int purpose) {
    BlockEntries near = entries(how, form, false, purpose);
    BlockEntries apart =
        form.isPlain() || onElements != null ? near : entries(how, form, true, purpose);
    Integrand unreduced = form.unreduced();
    return new Ways(
        near,
        apart,
        unreduced == null
            ? apart
            : entries(
                how.with(unreduced).withAccuracy(how.accuracy() / SECOND_DERIVATIVE),
                Form.layers(unreduced),
                true,
                2 + purpose));
  }

  private BlockEntries entries(Setting how, Form some, boolean apart, int store) {
    Unknowns test = rows.space();
    Unknowns trial = columns.space();
    return onElements == null
        ? new MomentEntries(how, some, test, trial, apart)
        : new ElementEntries(
            how,
            test,
            trial,
            some == form
                ? onElements
                : new ElementForm(how, some, test.basis(), trial.basis(), test == trial),
            test.basis().isJoined() || trial.basis().isJoined() ? kept.get(store) : null);
  }

  private BlockEntries way(Ways ways, Cluster t, Cluster s) {
    return form.isPlain() || !APART.test(t, s)
        ? ways.near
        : tools().far.isUnreduced(t, s) ? ways.unreduced : ways.apart;
  }

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    return vanishes(t, s)
        ? Matrix.zeros(t.size(), s.size(), isComplex())
        : way(tools().entries, t, s)
            .block(rows.functions(t), columns.functions(s), isSymmetric() && t.id() == s.id());
  }

  @Override
  public Matrix reference(Cluster t, Cluster s) {
    return RealForm.written(
            tools().reference.apart.block(rows.functions(t), columns.functions(s), false))
        .rowRange(t.start() % group, t.start() % group + t.size())
        .columnRange(s.start() % group, s.start() % group + s.size());
  }

  @Override
  public double[] entries(Cluster t, Cluster s, int[] ofRows, int[] ofColumns) {
    return (tools().far.isUnreduced(t, s) ? tools().reference.unreduced : tools().reference.apart)
        .entries(ofRows, ofColumns);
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

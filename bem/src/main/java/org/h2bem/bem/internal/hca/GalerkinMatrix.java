package org.h2bem.bem.internal.hca;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.quadrature.BlockIntegrator;
import org.h2bem.bem.internal.quadrature.Integrator;
import org.h2bem.bem.internal.quadrature.Panels;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.quadrature.Smoothness;
import org.h2bem.core.Partitioning;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.cross.KernelCompression;
import org.h2bem.core.internal.cross.KernelMatrix;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.factor.Factors;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * The Galerkin matrix of a kernel on a mesh, with far blocks by hybrid cross approximation (HCA):
 * the outer factors of a {@link Skeleton} are integrated over the triangles. The double layer takes
 * the pivots of g and differentiates the last factor. Where all y lie in one plane, ∂g/∂n is a
 * smooth kernel itself, whose own pivots are tried first.
 *
 * <p>Each triangle has a group of rows, for the components and the parts of a complex number.
 */
public final class GalerkinMatrix implements KernelMatrix {
  /** The share of the tolerance for quadrature; the compression gets the rest. */
  private static final double QUADRATURE_SHARE = 0.1;

  /** Below this accuracy, the rounding errors of a derivative spoil it for pivoting. */
  private static final double FLAT_FROM = 1e-9;

  private static final int CHECKED_LINES = 6;
  private static final int EDGES_PER_WAVE = 6;

  private final Setting setting;
  private final Panels panels;
  private final Channels channels;
  private final int group;
  private final BlockTree blocks;
  private final double tolerance;
  private final Memo<TightBox> boxes;
  private final Map<Thread, BlockIntegrator> referees = new ConcurrentHashMap<>();
  private final Map<Thread, BlockIntegrator> integrators = new ConcurrentHashMap<>();

  public GalerkinMatrix(
      Mesh mesh,
      Partitioning partitioning,
      Kernel kernel,
      Layer layer,
      double tolerance,
      Dense dense) {
    this.tolerance = tolerance;
    panels = new Panels(mesh, partitioning.leafSize());
    setting = Setting.of(panels, kernel, layer, QUADRATURE_SHARE * tolerance, dense);
    channels = Channels.of(kernel).inSymmetricForm(layer == Layer.SINGLE && kernel.isSymmetric());
    group = channels.group();
    blocks =
        BlockTree.of(panels.tree(), panels.tree(), BlockTree.admissibility(partitioning.eta()))
            .expanded(group);
    boxes = new Memo<>(panels.tree().clusters().size());
  }

  public Panels panels() {
    return panels;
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
    double edges = 2 * Math.PI / setting.profile().waveNumber() / panels.longestEdge();
    if (edges < EDGES_PER_WAVE) {
      workers.notice(
          String.format(
              Locale.ROOT,
              "the mesh has %.1f of its longest edges to a wavelength, fewer than six, so it does not resolve the wave; refine it",
              edges));
    }
    try {
      return CheckedMatrix.of(
          blocks, this, tolerance, 1 - QUADRATURE_SHARE, setting.dense(), workers);
    } catch (ArithmeticException failed) {
      throw new AssemblyException(String.valueOf(failed.getMessage()));
    }
  }

  @Override
  public boolean wantsEveryEntry() {
    return setting.rough();
  }

  @Override
  public boolean isSymmetric() {
    return channels.symmetricForm();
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
  public int checkedLines() {
    return setting.rough() ? 2 : CHECKED_LINES;
  }

  /** The triangles that a cluster, or a slice of one, has rows of. */
  private Cluster triangles(Cluster rows) {
    Cluster whole = panels.tree().clusters().get(rows.id());
    return rows.size() == group * whole.size()
        ? whole
        : whole.slice(rows.start() / group, (rows.end() + group - 1) / group);
  }

  @Override
  public Matrix reference(Cluster t, Cluster s) {
    BlockIntegrator referee =
        referees.computeIfAbsent(
            Thread.currentThread(),
            thread ->
                new BlockIntegrator(
                    setting.withAccuracy(setting.accuracy() / (setting.rough() ? 1 : 3))));
    return channels
        .interleave(referee.block(triangles(t), triangles(s)))
        .rowRange(t.start() % group, t.start() % group + t.size())
        .columnRange(s.start() % group, s.start() % group + s.size());
  }

  @Override
  public double entryNoise(int row, int column) {
    double r =
        Math.max(
            panels.centre(row / group).distance(panels.centre(column / group)),
            panels.radius(row / group));
    return 4 * setting.noise(r) * rowWeight(row) * columnWeight(column);
  }

  private BlockIntegrator integrator() {
    return integrators.computeIfAbsent(
        Thread.currentThread(), thread -> new BlockIntegrator(setting));
  }

  private TightBox box(Cluster cluster) {
    TightBox known = boxes.find(cluster.id());
    return known != null
        ? known
        : boxes.keep(cluster.id(), TightBox.of(panels, triangles(cluster), setting.dense()), true);
  }

  /** The double layer of a radial kernel vanishes between clusters in one plane. */
  private boolean vanishes(Cluster t, Cluster s) {
    return setting.layer() == Layer.DOUBLE
        && setting.profile().radial()
        && box(s).isCoplanar(box(t), 4 * panels.slack());
  }

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    return vanishes(t, s)
        ? Matrix.zeros(t.size(), s.size())
        : channels.interleave(integrator().block(triangles(t), triangles(s)));
  }

  @Override
  public double entry(int row, int column) {
    int extra =
        setting.kernel() == Laplace.INSTANCE
            ? 1
            : setting
                    .profile()
                    .isResolved(panels.radius(row / group) + panels.radius(column / group))
                ? 2
                : 4;
    return channels.sign(row % group, column % group)
        * integrator()
            .integrator()
            .entry(row / group, column / group, extra)[channels.at(row % group, column % group)];
  }

  @Override
  public double rowWeight(int row) {
    return panels.area(row / group);
  }

  @Override
  public double columnWeight(int column) {
    return rowWeight(column);
  }

  @Override
  public double rowDistance(int row, Box box) {
    return panels.distance(row / group, box);
  }

  @Override
  public double columnDistance(int column, Box box) {
    return rowDistance(column, box);
  }

  @Override
  public double noise(Cluster t, Cluster s) {
    return vanishes(t, s) ? Double.POSITIVE_INFINITY : setting.noise(t.box().distance(s.box()));
  }

  @Override
  public @Nullable Factors cross(Cluster t, Cluster s, double relative, int effort) {
    if (vanishes(t, s)) {
      return zero(t, s);
    }
    boolean flat =
        effort < 2 && relative > FLAT_FROM && box(s).isCoplanar(box(s), 4 * panels.slack());
    Layer pivoted = flat ? setting.layer() : Layer.SINGLE;
    Skeleton skeleton =
        Skeleton.of(
            setting,
            channels,
            new Skeleton.Boxed(triangles(t), box(t)),
            new Skeleton.Boxed(triangles(s), box(s)),
            pivoted,
            relative,
            effort);
    if (skeleton == null || skeleton.isEmpty()) {
      return skeleton == null ? null : zero(t, s);
    }
    Dense dense = setting.dense();
    Integrator integrator = integrator().integrator();
    Function<Cluster, Matrix> overX =
        part ->
            skeleton
                .ys()
                .gather(
                    integrator.integrals(
                        part, false, pivoted, skeleton.ys().points(), s.box(), effort),
                    channels,
                    false);
    Function<Cluster, Matrix> overY =
        part ->
            skeleton
                .xs()
                .gather(
                    integrator.integrals(
                        part, true, setting.layer(), skeleton.xs().points(), t.box(), effort),
                    channels,
                    true);
    Factors factors =
        OuterFactors.of(
            new OuterFactors.Side(triangles(t), group, overX),
            new OuterFactors.Side(triangles(s), group, overY),
            skeleton,
            effort < 2 ? relative : 0,
            dense);
    // The boxes reach beyond the surface, where a kernel need not be finite. Dense blocks stay on
    // it.
    return Double.isFinite(dense.frobenius(factors.left()) + dense.frobenius(factors.right()))
        ? factors
        : null;
  }

  private static Factors zero(Cluster t, Cluster s) {
    return new Factors(Matrix.zeros(t.size(), 0), Matrix.zeros(s.size(), 0));
  }
}

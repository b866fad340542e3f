package org.h2bem.bem.internal.hca;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.quadrature.Integrator;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.quadrature.Panels;
import org.h2bem.bem.internal.quadrature.Smoothness;
import org.h2bem.core.Partitioning;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.cross.CrossApproximation;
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
 * The Galerkin matrix of a kernel on a mesh, with far blocks by hybrid cross approximation (HCA).
 *
 * <p>Cross approximation on Chebyshev points of both clusters' boxes gives pivots ξ, η with g(x, y)
 * ≈ g(x, η) g(ξ, η)⁻¹ g(ξ, y). Integrating the outer factors over the triangles gives the block.
 * The double layer differentiates the last factor, so the pivots are always those of g itself.
 */
public final class GalerkinMatrix implements KernelMatrix {
  /** The share of the tolerance for quadrature; the compression gets the rest. */
  private static final double QUADRATURE_SHARE = 0.1;

  /** The cross approximation's first accuracy, relative to the tolerance. */
  private static final double CROSS_SHARE = 0.01;

  /** The points only have to offer good pivots, so fewer do than interpolation would need. */
  private static final double POINT_SHARE = 0.55;

  private static final int CHECKED_LINES = 6;

  private final Integrator.Setting setting;
  private final Panels panels;
  private final BlockTree blocks;
  private final double tolerance;
  private final Memo<TightBox> boxes;
  private final boolean rough;
  private final Map<Thread, Integrator> referees = new ConcurrentHashMap<>();
  private final Map<Thread, Integrator> integrators = new ConcurrentHashMap<>();

  public GalerkinMatrix(
      Mesh mesh,
      Partitioning partitioning,
      Kernel kernel,
      Layer layer,
      double tolerance,
      Dense dense) {
    this.tolerance = tolerance;
    panels = new Panels(mesh, partitioning.leafSize());
    KernelProfile profile = new KernelProfile(kernel, panels);
    profile.requireIntegrable();
    setting =
        new Integrator.Setting(
            panels, kernel, layer, profile, Math.max(QUADRATURE_SHARE * tolerance, 1e-13), dense);
    blocks =
        BlockTree.of(panels.tree(), panels.tree(), BlockTree.admissibility(partitioning.eta()));
    rough = Smoothness.isRough(setting);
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
        blocks, this, (1 - QUADRATURE_SHARE) * tolerance, !rough, setting.dense());
  }

  public CheckedMatrix assemble(Workers workers) {
    if (rough) {
      workers.notice(Smoothness.ADVICE);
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
    return rough;
  }

  @Override
  public boolean isSymmetric() {
    return setting.layer() == Layer.SINGLE && setting.kernel().isSymmetric();
  }

  @Override
  public int checkedLines() {
    return rough ? 2 : CHECKED_LINES;
  }

  @Override
  public Matrix reference(Cluster t, Cluster s) {
    return referees
        .computeIfAbsent(
            Thread.currentThread(),
            thread ->
                new Integrator(
                    setting.withAccuracy(Math.max(setting.accuracy() / (rough ? 1 : 3), 1e-13))))
        .block(t, s);
  }

  @Override
  public double entryNoise(int row, int column) {
    double r = Math.max(panels.centre(row).distance(panels.centre(column)), panels.radius(row));
    return 4 * setting.noise(r) * panels.area(row) * panels.area(column);
  }

  private Integrator integrator() {
    return integrators.computeIfAbsent(Thread.currentThread(), thread -> new Integrator(setting));
  }

  private TightBox box(Cluster cluster) {
    TightBox known = boxes.find(cluster.id());
    return known != null
        ? known
        : boxes.keep(cluster.id(), TightBox.of(panels, cluster, setting.dense()), true);
  }

  /** The double layer of a radial kernel vanishes between clusters in one plane. */
  private boolean vanishes(Cluster t, Cluster s) {
    return setting.layer() == Layer.DOUBLE
        && setting.profile().radial()
        && box(s).isCoplanar(box(t), 4 * panels.slack());
  }

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    return vanishes(t, s) ? Matrix.zeros(t.size(), s.size()) : integrator().block(t, s);
  }

  @Override
  public double entry(int row, int column) {
    return integrator().entry(row, column, setting.kernel() == Laplace.INSTANCE ? 1 : 4);
  }

  @Override
  public double rowWeight(int row) {
    return panels.area(row);
  }

  @Override
  public double columnWeight(int column) {
    return panels.area(column);
  }

  @Override
  public double rowDistance(int row, Box box) {
    return panels.distance(row, box);
  }

  @Override
  public double columnDistance(int column, Box box) {
    return panels.distance(column, box);
  }

  @Override
  public double noise(Cluster t, Cluster s) {
    return vanishes(t, s) ? Double.POSITIVE_INFINITY : setting.noise(t.box().distance(s.box()));
  }

  @Override
  public @Nullable Factors cross(Cluster t, Cluster s, double relative, int effort) {
    Factors zero = new Factors(Matrix.zeros(t.size(), 0), Matrix.zeros(s.size(), 0));
    if (vanishes(t, s)) {
      return zero;
    }
    Dense dense = setting.dense();
    boolean derivative = setting.layer() == Layer.DOUBLE;
    double accuracy =
        Math.max(
            relative * CROSS_SHARE * Math.pow(0.03, effort) * (derivative ? 0.1 : 1),
            4 * Dense.ULP);
    double digits = -POINT_SHARE * Math.log(accuracy);
    double distance = t.box().distance(s.box());
    Points xs = box(t).chebyshevPoints(t.box(), distance, digits, false);
    Points ys = box(s).chebyshevPoints(s.box(), distance, digits, derivative);
    PointGrid grid = new PointGrid(setting.kernel(), xs, ys, panels.origin());
    int maxRank = Math.min(CrossApproximation.MAX_RANK, Math.min(xs.size(), ys.size()));
    double negligible = setting.profile().negligible(Layer.SINGLE) / 100;
    CrossApproximation cross =
        CrossApproximation.of(dense, grid, grid.nearestRow(s.box()), accuracy, negligible, maxRank);
    if (!cross.converged() && maxRank == CrossApproximation.MAX_RANK) {
      return null;
    }
    if (cross.rowPivots().length == 0) {
      return zero;
    }
    Matrix left =
        integrator().integrals(t, false, ys.select(cross.columnPivots()), s.box(), effort);
    Matrix right = integrator().integrals(s, true, xs.select(cross.rowPivots()), t.box(), effort);
    Factors factors =
        new Factors(
            dense.times(left.transpose().copy(), cross.leftFromColumns()),
            dense.times(right.transpose().copy(), cross.rightFromRows()));
    // The boxes reach beyond the surface, where a kernel need not be finite. Dense blocks stay on
    // it.
    return Double.isFinite(dense.frobenius(factors.left()) + dense.frobenius(factors.right()))
        ? factors
        : null;
  }
}

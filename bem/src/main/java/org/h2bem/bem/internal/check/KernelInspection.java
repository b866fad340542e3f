package org.h2bem.bem.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.KernelCheck;
import org.h2bem.bem.KernelCheck.Finding;
import org.h2bem.bem.KernelCheck.Storage;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.quadrature.Smoothness;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.tree.BlockTree;

/** The work behind a {@link KernelCheck}. */
public final class KernelInspection {
  private static final int SAMPLED_BLOCKS = 24;

  /** Differences keep about ten digits of a smooth kernel and fewer of a sharp one. */
  private static final double DERIVATIVE_TOLERANCE = 1e-5;

  /** A matrix whose far blocks keep more than this share of their entries is hardly compressed. */
  private static final double POOR_COMPRESSION = 0.5;

  private final Space space;
  private final Operator kind;
  private final Kernel kernel;
  private final Layer layer;
  private final double eps;
  private final Assembler assembler;
  private final List<Finding> findings = new ArrayList<>();
  private final List<Storage> storage = new ArrayList<>();
  private Map<String, double[]> spectra = Map.of();

  public KernelInspection(
      Assembler assembler, Space space, Kernel kernel, Operator kind, double eps) {
    this.assembler = assembler;
    this.space = space;
    this.kernel = kernel;
    this.kind = kind;
    this.eps = eps;
    layer = kind == Operator.SINGLE ? Layer.SINGLE : Layer.DOUBLE;
  }

  private GalerkinMatrix matrix(double tolerance) {
    if (layer == Layer.DOUBLE) {
      assembler.requireOrientation("double layer");
    }
    return kind == Operator.HYPERSINGULAR
        ? assembler.hypersingular(space, space, kernel, Tolerance.of(tolerance))
        : assembler.layers(space, space, Integrand.of(kernel, layer), Tolerance.of(tolerance));
  }

  /** Stops at the first check that fails, since the later ones build on it. */
  public KernelCheck run() {
    Map<String, Runnable> stages = new LinkedHashMap<>();
    stages.put("finite values", this::checkPoints);
    stages.put("assembly", this::checkOperator);
    for (Map.Entry<String, Runnable> stage : stages.entrySet()) {
      if (!has("failed")) {

        try {
          stage.getValue().run();
        } catch (AssemblyException | ArithmeticException fault) {
          findings.add(
              new Finding(stage.getKey(), "failed", null, String.valueOf(fault.getMessage())));
        }
      }
    }
    String verdict = has("failed") ? "unsuitable" : has("warning") ? "doubtful" : "suitable";
    return new KernelCheck(verdict, findings, storage, spectra);
  }

  private boolean has(String status) {
    return findings.stream().anyMatch(finding -> finding.status().equals(status));
  }

  private void checkPoints() {
    Panels panels = assembler.panels(space.isCurved());
    PointChecks points = new PointChecks(kernel, panels);
    points.requireFinite(Layer.SINGLE);
    points.requireFinite(layer);
    double strength = new KernelProfile(kernel, panels).strength();
    findings.add(
        new Finding("finite values", "ok", null, "at " + PointChecks.PAIRS + " pairs of points"));
    double asymmetry = points.asymmetry();
    boolean symmetric = asymmetry < 1e-10;
    findings.add(
        new Finding(
            "symmetry",
            symmetric ? "ok" : "note",
            asymmetry,
            symmetric ? "g(x,y) = g(y,x)" : "g(x,y) and g(y,x) differ, which the method allows"));
    boolean integrable = strength <= KernelProfile.MAX_STRENGTH;
    String growth =
        Math.abs(strength) < 0.005
            ? "bounded"
            : String.format(Locale.ROOT, "like r^%.2f", -strength);
    findings.add(
        new Finding(
            "singularity",
            integrable ? "ok" : "failed",
            strength,
            growth + " as r goes to 0" + (integrable ? "" : ", too strong to integrate")));
    if (integrable) {
      boolean rough =
          Setting.of(panels, Integrand.of(kernel, Layer.SINGLE), eps, assembler.compute().dense())
              .rough();
      findings.add(
          new Finding(
              "smoothness",
              rough ? "warning" : "ok",
              null,
              rough ? Smoothness.ADVICE : "high orders converge on triangles that lie apart"));
    }
    double derivative = points.derivativeError();
    String wrong = layer == Layer.DOUBLE ? "failed" : "warning";
    findings.add(
        derivative <= DERIVATIVE_TOLERANCE
            ? new Finding("derivative", "ok", derivative, "dg/dn(y) agrees with differences")
            : new Finding(
                "derivative",
                wrong,
                Double.isFinite(derivative) ? derivative : null,
                "dg/dn(y) differs from differences of the values; check its sign, and that it is taken in y"));
  }

  private void checkOperator() {
    if (findings.stream().anyMatch(finding -> finding.detail().equals(Smoothness.ADVICE))) {
      return; // the other checks would take many minutes
    }
    H2Matrix operator = assembler.assemble(matrix(eps));
    BlockChecks blocks =
        new BlockChecks(
            matrix(eps),
            matrix(Math.max(1e-14, eps / 100)),
            eps,
            assembler.compute().dense(),
            SAMPLED_BLOCKS);
    within(
        "quadrature",
        blocks.quadratureError(),
        "near blocks against rules that are 100 times as accurate");
    if (blocks.farBlocks() == 0) {
      findings.add(
          new Finding(
              "HCA",
              "note",
              null,
              "this mesh has no far blocks; refine it to test the compression"));
    } else {
      within("HCA", blocks.crossError(), blocks.farBlocks() + " far blocks against dense ones");
    }
    within("H2 operator", blocks.operatorError(operator), "sampled blocks against dense ones");
    spectra = blocks.singularValues();
    for (double tolerance : new double[] {eps * 100, eps, eps / 100}) {
      if (tolerance < 1 && tolerance >= 1e-12) {
        storage.add(
            storage(
                tolerance, tolerance == eps ? operator : assembler.assemble(matrix(tolerance))));
      }
    }
    checkCompression(operator.nested());

    within(
        "product",
        Arrays.stream(
                operator.multiply(operator, Tolerance.of(eps), ProductMethod.LINEAR).blockErrors())
            .max()
            .orElseThrow(),
        "worst block of the square against the dense product");
  }

  private void checkCompression(NestedMatrix matrix) {
    BlockTree tree = matrix.blocks();
    int[] far = tree.leaves().filter(tree::isAdmissible).toArray();
    double stored =
        Arrays.stream(far).mapToLong(b -> matrix.isZero(b) ? 0 : matrix.leaf(b).entries()).sum();
    double entries =
        Arrays.stream(far).mapToLong(b -> (long) tree.row(b).size() * tree.column(b).size()).sum();
    if (far.length > 0) {
      boolean poor = stored > POOR_COMPRESSION * entries;
      findings.add(
          new Finding(
              "compression",
              poor ? "warning" : "ok",
              stored / entries,
              "coupling matrices over the far blocks' entries"
                  + (poor ? ": the ranks are high, or the mesh is too small to gain" : "")));
    }
  }

  private void within(String name, double error, String detail) {
    findings.add(
        new Finding(
            name, error <= eps ? "ok" : "failed", Double.isFinite(error) ? error : null, detail));
  }

  private static Storage storage(double tolerance, H2Matrix operator) {
    int[] ranks =
        Arrays.stream(operator.structure().ranks()).flatMapToInt(Arrays::stream).toArray();
    double bytes = (double) operator.storageBytes();
    return new Storage(
        tolerance,
        Arrays.stream(ranks).average().orElse(0),
        Arrays.stream(ranks).max().orElse(0),
        bytes / (1 << 20),
        bytes / Double.BYTES / operator.nested().rows() / operator.columns());
  }
}

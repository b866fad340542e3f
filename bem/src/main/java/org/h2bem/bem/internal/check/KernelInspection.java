package org.h2bem.bem.internal.check;

import java.util.Locale;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.KernelCheck;
import org.h2bem.bem.KernelCheck.Finding;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.bem.internal.kernel.WithNormals;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.quadrature.Smoothness;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;

/** The work behind a {@link KernelCheck}. */
public final class KernelInspection extends Inspection {
  private static final int SAMPLED_BLOCKS = 24;

  /** Differences keep about ten digits of a smooth kernel and fewer of a sharp one. */
  private static final double DERIVATIVE_TOLERANCE = 1e-5;

  private final Space space;
  private final Operator kind;
  private final Kernel kernel;
  private final Layer layer;

  private final Assembler assembler;

  public KernelInspection(
      Assembler assembler, Space space, Kernel kernel, Operator kind, double eps) {
    super(eps);
    this.assembler = assembler;
    this.space = space;
    this.kernel = WithNormals.ifRead(kernel);
    this.kind = kind;
    layer = kind == Operator.SINGLE || kind.isMaxwell() ? Layer.SINGLE : Layer.DOUBLE;
  }

  private GalerkinMatrix matrix(double tolerance) {
    if (layer == Layer.DOUBLE) {
      assembler.requireOrientation("double layer");
    }
    return kind.isMaxwell()
        ? assembler.maxwell(
            space, space, kernel, kind == Operator.ELECTRIC, Tolerance.of(tolerance))
        : kind == Operator.HYPERSINGULAR
            ? assembler.hypersingular(space, space, kernel, Tolerance.of(tolerance))
            : assembler.layers(space, space, Integrand.of(kernel, layer), Tolerance.of(tolerance));
  }

  @Override
  H2Matrix operator(double tolerance) {
    return assembler.assemble(matrix(tolerance));
  }

  @Override
  void checkValues() {
    Panels panels = assembler.panels(space.isCurved());
    PointChecks points = new PointChecks(kernel, panels);
    points.requireFinite(Layer.SINGLE);
    points.requireFinite(PaddedKernel.readsNormals(kernel) ? Layer.SINGLE : layer);
    double strength = new KernelProfile(kernel, panels).strength();
    findings.add(
        new Finding("finite values", "ok", null, "at " + PointChecks.PAIRS + " pairs of points"));
    noteSymmetry(points.asymmetry());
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
    if (PaddedKernel.readsNormals(kernel)) {
      findings.add(new Finding("normals", "ok", null, "linear in each"));
      return;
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

  @Override
  void checkOperator() {
    if (findings.stream().anyMatch(finding -> finding.detail().equals(Smoothness.ADVICE))) {
      return; // the other checks would take many minutes
    }
    H2Matrix operator = operator(eps);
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
    if (blocks.far().length == 0) {
      findings.add(
          new Finding(
              "HCA",
              "note",
              null,
              "this mesh has no far blocks; refine it to test the compression"));
    } else {
      within("HCA", blocks.crossError(), blocks.far().length + " far blocks against dense ones");
    }
    within("H2 operator", blocks.operatorError(operator), "sampled blocks against dense ones");
    noteSpectra(
        operator.nested().blocks(), blocks.far(), blocks::exact, assembler.compute().dense());
    checkUse(operator);
  }
}

package org.h2bem.bem.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.KernelCheck;
import org.h2bem.bem.KernelCheck.Finding;
import org.h2bem.bem.KernelCheck.Storage;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/** What the checks of a kernel on a mesh and on points have in common. */
abstract class Inspection {
  /** A matrix whose far blocks keep more than this share of their entries is hardly compressed. */
  private static final double POOR_COMPRESSION = 0.5;

  final double eps;
  final List<Finding> findings = new ArrayList<>();
  Map<String, double[]> spectra = Map.of();
  private final List<Storage> storage = new ArrayList<>();

  Inspection(double eps) {
    this.eps = eps;
  }

  /** The checks on single values. */
  abstract void checkValues();

  /** The checks on the matrix. */
  abstract void checkOperator();

  abstract H2Matrix operator(double tolerance);

  /** Stops at the first check that fails, since the later ones build on it. */
  public KernelCheck run() {
    attempt("finite values", this::checkValues);
    attempt("assembly", this::checkOperator);
    return new KernelCheck(
        has("failed") ? "unsuitable" : has("warning") ? "doubtful" : "suitable",
        findings,
        storage,
        spectra);
  }

  private void attempt(String name, Runnable stage) {
    try {
      if (!has("failed")) {
        stage.run();
      }
    } catch (AssemblyException | ArithmeticException fault) {
      findings.add(new Finding(name, "failed", null, String.valueOf(fault.getMessage())));
    }
  }

  void noteSymmetry(double asymmetry) {
    boolean symmetric = asymmetry < 1e-10;
    findings.add(
        new Finding(
            "symmetry",
            symmetric ? "ok" : "note",
            asymmetry,
            symmetric ? "g(x,y) = g(y,x)" : "g(x,y) and g(y,x) differ, which the method allows"));
  }

  /** The storage at three tolerances, and the square against the dense product. */
  void checkUse(H2Matrix operator) {
    for (double tolerance : new double[] {eps * 100, eps, eps / 100}) {
      if (tolerance < 1 && tolerance >= 1e-12) {
        storage.add(storage(tolerance, tolerance == eps ? operator : operator(tolerance)));
      }
    }
    checkCompression(operator.nested());
    H2Matrix right =
        operator.nested().blocks().rowTree().matches(operator.nested().blocks().columnTree())
            ? operator
            : operator.adjoint();
    within(
        "product",
        Arrays.stream(
                operator.multiply(right, Tolerance.of(eps), ProductMethod.LINEAR).blockErrors())
            .max()
            .orElseThrow(),
        "worst block of the square against the dense product");
  }

  /** The singular values of up to six far blocks that are not zero, each relative to its first. */
  void noteSpectra(BlockTree blocks, int[] far, IntFunction<Matrix> exact, Dense dense) {
    spectra = new LinkedHashMap<>();
    for (int k = 0; k < far.length && spectra.size() < 6; k += 1 + far.length / 8) {
      double[] values = dense.lapack().svd(RealForm.written(exact.apply(far[k]))).values();
      Cluster t = blocks.row(far[k]);
      Cluster s = blocks.column(far[k]);
      if (values[0] > 0) {
        spectra.put(
            String.format(
                Locale.ROOT,
                "%d x %d, distance %.2g",
                t.size(),
                s.size(),
                t.box().distance(s.box())),
            Arrays.stream(values).map(value -> value / values[0]).toArray());
      }
    }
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
                  + (poor ? ": the ranks are high, or there are too few unknowns to gain" : "")));
    }
  }

  void within(String name, double error, String detail) {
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

  private boolean has(String status) {
    return findings.stream().anyMatch(finding -> finding.status().equals(status));
  }
}

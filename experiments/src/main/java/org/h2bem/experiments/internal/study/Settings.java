package org.h2bem.experiments.internal.study;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.Choices;

/**
 * All that decides one product, with every default filled in. The names are those of the stored
 * format, which docs/results.md describes.
 */
public record Settings(
    String study,
    String label,
    String mesh,
    int refine,
    String kernel,
    String layer,
    String rightKernel,
    String rightLayer,
    Map<String, Double> params,
    double eps,
    double assemblyEps,
    double eta,
    int leafSize,
    String blas,
    int threads,
    String method,
    boolean verify,
    long seed,
    int repeat) {

  /** The faster method at the sizes where time matters. */
  public static final ProductMethod DEFAULT_METHOD = ProductMethod.LINEAR;

  public static final double DEFAULT_EPS = 1e-4;
  public static final long DEFAULT_SEED = 1;

  /** Gson passes null for a missing key. */
  public Settings {
    Stream.of(study, label, mesh, kernel, layer, rightKernel, rightLayer, blas, method)
        .forEach(Objects::requireNonNull);
    params = new TreeMap<>(params);
  }

  /** Throws for a value that is out of range. */
  void check() {
    Tolerance.of(eps);
    Tolerance.of(assemblyEps);
    Partitioning.of(leafSize, eta);
    compute();
  }

  Compute compute() {
    return Compute.of(Choices.parse(Blas.class, blas), threads);
  }

  ProductMethod productMethod() {
    return Choices.parse(ProductMethod.class, method);
  }

  boolean hasEqualFactors() {
    return kernel.equals(rightKernel) && layer.equals(rightLayer);
  }

  /** The case in one line. */
  public String describe() {
    return mesh
        + (refine > 0 ? " refined " + refine : "")
        + ", "
        + kernel
        + " "
        + layer
        + (hasEqualFactors() ? "" : " times " + rightKernel + " " + rightLayer)
        + (params.isEmpty() ? "" : " " + params)
        + ", eps "
        + eps
        + ", eta "
        + eta
        + ", leaf "
        + leafSize
        + ", "
        + method
        + ", blas "
        + blas
        + ", "
        + threads
        + (threads == 1 ? " thread" : " threads")
        + (repeat > 1 ? ", repeat " + repeat : "");
  }
}

package org.h2bem.bem;

import java.util.List;
import java.util.Map;
import org.h2bem.bem.internal.check.KernelInspection;
import org.h2bem.bem.internal.kernel.Swapped;
import org.h2bem.core.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * Whether a kernel suits the method, from single values up to the product.
 *
 * @param verdict suitable, doubtful or unsuitable
 * @param checks what was found, in order; the first failure ends the checks
 * @param storage the operator at up to three tolerances
 * @param singularValues those of some far blocks, each relative to its first
 */
public record KernelCheck(
    String verdict,
    List<Finding> checks,
    List<Storage> storage,
    Map<String, double[]> singularValues) {
  /**
   * One check.
   *
   * @param name what was checked
   * @param status ok, note, warning or failed
   * @param value what was measured, if anything
   * @param detail what that means
   */
  public record Finding(String name, String status, @Nullable Double value, String detail) {}

  /**
   * The operator at one tolerance.
   *
   * @param eps the tolerance
   * @param meanRank over the clusters of the row basis
   * @param maxRank the largest of them
   * @param memoryMb the storage in 2²⁰ bytes
   * @param shareOfDense the storage over that of the dense matrix
   */
  public record Storage(
      double eps, double meanRank, int maxRank, double memoryMb, double shareOfDense) {}

  /**
   * Runs the checks, which make matrices dense and so want a mesh of a few thousand triangles.
   *
   * @throws IllegalArgumentException for a mesh of one triangle
   */
  public static KernelCheck of(Galerkin galerkin, Kernel kernel, Layer layer, Tolerance tolerance) {
    return ofOperator(
        galerkin, kernel, layer == Layer.SINGLE ? Operator.SINGLE : Operator.DOUBLE, tolerance);
  }

  /** The same for any of the four operators, on the assembly's test space. */
  public static KernelCheck ofOperator(
      Galerkin galerkin, Kernel kernel, Operator operator, Tolerance tolerance) {
    if (galerkin.test().mesh().triangleCount() < 2) {
      throw new IllegalArgumentException(
          "kernel check needs two or more triangles; refine the mesh");
    }
    // The adjoint is the transposed double layer of g(y, x).
    return new KernelInspection(
            galerkin.assembler(),
            galerkin.test(),
            operator == Operator.ADJOINT && !kernel.isSymmetric() ? new Swapped(kernel) : kernel,
            operator,
            tolerance.value())
        .run();
  }
}

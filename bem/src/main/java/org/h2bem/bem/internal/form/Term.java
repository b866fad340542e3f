package org.h2bem.bem.internal.form;

import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.polynomial.Trace;
import org.joml.Matrix3d;
import org.joml.Matrix3dc;

/**
 * weight · ∫∫ g(x, y) (A v)(x)ᵀ C (B u)(y), for one entry of a smooth kernel.
 *
 * @param test A
 * @param trial B
 * @param components those of v and u, as d · row + column
 * @param entry that of the kernel's value, numbered in the same way
 * @param coupling C
 */
public record Term(
    Trace test, Trace trial, int components, int entry, Matrix3dc coupling, Complex weight) {
  /** weight · ⟨A v, g B u⟩ for scalar functions and a scalar kernel. */
  static Term of(Trace test, Trace trial, Complex weight) {
    return new Term(test, trial, 0, 0, new Matrix3d(), weight);
  }

  /** The factor of (A v)_a (B u)_b. */
  public double coupling(int a, int b) {
    return coupling.get(b, a);
  }
}

package org.h2bem.bem.internal.form;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.kernel.KernelLaw;
import org.h2bem.bem.internal.polynomial.Trace;
import org.joml.Matrix3d;

/**
 * The bilinear form of a boundary operator: a sum of {@link Term}s, each a smooth kernel between
 * two traces of the functions.
 *
 * @param integrand the kernel of the terms
 * @param channels the real numbers that two functions give
 * @param terms none for the layers, whose channels are the integrand's between the values
 * @param byParts whether the terms come from −∂²g/∂n∂n, or the same with tractions, by parts. Far
 *     blocks of continuous functions then take that kernel, in which nothing cancels
 */
public record Form(
    Integrand integrand, Channels channels, List<Term> terms, boolean symmetric, boolean byParts) {
  private static final Complex I = new Complex(0, 1);

  /** A term's share in one real channel of the form, from one real channel of the kernel. */
  public record Part(Term term, int output, int channel, double weight) {}

  /** ∫∫ v f u, for a sum f of both layers. */
  public static Form layers(Integrand integrand) {
    return new Form(integrand, integrand.channels(), List.of(), integrand.isSymmetric(), false);
  }

  /** Maue's ⟨curl v, g curl u⟩ + κ² ⟨v n, g u n⟩, for g = c · exp(−κr)/(4πr). */
  public static Form hypersingular(Kernel kernel, KernelLaw.FreeSpace law) {
    Integrand g =
        law.isLaplace() && !kernel.isComplex()
            ? Integrand.of(
                Kernels.laplace(),
                Math.abs(law.c().re() - 1) < 1e-14 ? Complex.ONE : law.c(),
                Complex.ZERO)
            : Integrand.of(kernel, Layer.SINGLE).withAllChannels();
    List<Term> terms =
        Stream.of(
                Term.of(Trace.CURL, Trace.CURL, Complex.ONE),
                Term.of(Trace.NORMAL, Trace.NORMAL, law.kappa().times(law.kappa())))
            .filter(term -> !term.weight().isZero())
            .toList();
    return new Form(g, g.channels(), terms, true, true);
  }

  /**
   * Han's form of the hypersingular operator of elasticity, with Laplace's kernel g and Günter's
   * derivatives M_ij = −ε_ijk curl_k:
   *
   * <pre>μ Σ ⟨curl v_i, g curl u_i⟩ + ⟨M v, (2μ g I − 4μ² U) M u⟩ + μ Σ ⟨M_kj v_i, g M_ki u_j⟩.
   * </pre>
   */
  public static Form hypersingular(Kelvin kelvin) {
    double mu = kelvin.mu();
    // The trace of U is a multiple of g.
    Complex ofTrace = new Complex(mu * 4 * mu * (1 - kelvin.nu()) / (10 - 12 * kelvin.nu()), 0);
    List<Term> terms = new ArrayList<>();
    for (int components = 0; components < 9; components++) {
      int row = components / 3;
      int column = components % 3;
      Matrix3d ofLaplace = row == column ? new Matrix3d() : new Matrix3d().zero();
      for (int k = 0; k < 3; k++) {
        ofLaplace
            .add(guenter(k, row, k, column))
            .add(guenter(k, row, k, column))
            .add(guenter(k, column, k, row));
      }
      for (int entry = 0; entry < 9; entry++) {
        if (entry % 4 == 0) {
          terms.add(new Term(Trace.CURL, Trace.CURL, components, entry, ofLaplace, ofTrace));
        }
        if (entry / 3 != row && entry % 3 != column) {
          terms.add(
              new Term(
                  Trace.CURL,
                  Trace.CURL,
                  components,
                  entry,
                  guenter(entry / 3, row, entry % 3, column),
                  new Complex(-4 * mu * mu, 0)));
        }
      }
    }
    return new Form(Integrand.of(kelvin, Layer.SINGLE), Channels.all(3, false), terms, true, true);
  }

  /** The coupling of two curls that gives M_ij at x times M_kl at y. */
  private static Matrix3d guenter(int i, int j, int k, int l) {
    return coupling((a, b) -> epsilon(i, j, a) * epsilon(k, l, b));
  }

  private static Matrix3d coupling(IntBinaryOperator entry) {
    return new Matrix3d()
        .set(IntStream.range(0, 9).mapToDouble(k -> entry.applyAsInt(k % 3, k / 3)).toArray());
  }

  /** Levi-Civita's symbol. */
  private static int epsilon(int i, int j, int k) {
    return (i - j) * (j - k) * (k - i) / 2;
  }

  /**
   * Maxwell's ik ⟨v, g u⟩ + ⟨div v, g div u⟩/(ik): the electric field of the current u, tested with
   * v.
   */
  public static Form electric(Complex k) {
    Integrand g = Integrand.of(Kernels.acoustic(k.re(), k.im()), Layer.SINGLE);
    return new Form(
        g,
        g.channels(),
        List.of(
            Term.of(Trace.FIELD, Trace.FIELD, I.times(k)),
            Term.of(Trace.DIVERGENCE, Trace.DIVERGENCE, I.times(k).reciprocal())),
        true,
        false);
  }

  /**
   * ⟨v, ∇g × u⟩: the mean of the current's magnetic field on both sides, tested with v or with n ×
   * v.
   */
  public static Form magnetic(Complex k, Trace test) {
    return new Form(
        Integrand.gradient(k),
        Channels.all(1, true),
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    new Term(
                        test,
                        Trace.FIELD,
                        0,
                        axis,
                        coupling((a, b) -> epsilon(a, axis, b)),
                        Complex.ONE))
            .toList(),
        test == Trace.FIELD,
        false);
  }

  public boolean isPlain() {
    return terms.isEmpty();
  }

  /** The terms in real numbers. */
  public List<Part> parts() {
    int width = channels.complex() ? 2 : 1;
    List<Part> parts = new ArrayList<>();
    for (Term term : terms) {
      for (int out = 0; out < width; out++) {
        for (int in = 0; in < width; in++) {
          double weight = in == out ? term.weight().re() : (out - in) * term.weight().im();
          if (weight != 0) {
            parts.add(
                new Part(
                    term,
                    width * term.components() + out,
                    integrand.channels().ofComponent()[width * term.entry() + in],
                    weight));
          }
        }
      }
    }
    return parts;
  }
}

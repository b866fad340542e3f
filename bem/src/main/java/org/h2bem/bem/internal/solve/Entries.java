package org.h2bem.bem.internal.solve;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.ComplexVector;

/** Entrywise arithmetic on vectors. */
public final class Entries {
  private Entries() {}

  public static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  public static double[] scaled(double[] v, double factor) {
    return Arrays.stream(v).map(entry -> factor * entry).toArray();
  }

  /** A real-linear map on both parts. */
  public static ComplexVector map(ComplexVector x, UnaryOperator<double[]> map) {
    return new ComplexVector(map.apply(x.real()), map.apply(x.imag()));
  }

  public static ComplexVector weighted(ComplexVector x, double[] weights) {
    return map(
        x,
        part -> IntStream.range(0, part.length).mapToDouble(i -> weights[i] * part[i]).toArray());
  }

  public static ComplexVector plus(ComplexVector a, ComplexVector b) {
    return new ComplexVector(
        IntStream.range(0, a.size()).mapToDouble(i -> a.real()[i] + b.real()[i]).toArray(),
        IntStream.range(0, a.size()).mapToDouble(i -> a.imag()[i] + b.imag()[i]).toArray());
  }

  /** (re + i·im) x. */
  public static ComplexVector times(ComplexVector x, double re, double im) {
    return plus(
        map(x, part -> scaled(part, re)),
        new ComplexVector(scaled(x.imag(), -im), scaled(x.real(), im)));
  }

  /** The norm of a function with these values on triangles with these areas. */
  public static double norm(ComplexVector x, double[] areas) {
    ComplexVector weighted = weighted(x, areas);
    return Math.sqrt(dot(x.real(), weighted.real()) + dot(x.imag(), weighted.imag()));
  }
}

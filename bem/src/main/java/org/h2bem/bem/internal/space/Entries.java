package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;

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
  public static ComplexVector minus(ComplexVector a, ComplexVector b) {
    return plus(a, map(b, part -> scaled(part, -1)));
  }

  public static ComplexVector times(ComplexVector x, Complex factor) {
    return plus(
        map(x, part -> scaled(part, factor.re())),
        new ComplexVector(scaled(x.imag(), -factor.im()), scaled(x.real(), factor.im())));
  }

  /** A real matrix stays real if the factor is. */
  public static H2Matrix times(H2Matrix a, Complex factor) {
    return factor.im() == 0 ? a.scaled(factor.re()) : a.scaled(factor.re(), factor.im());
  }

  public static double[] filled(int length, double value) {
    return DoubleStream.generate(() -> value).limit(length).toArray();
  }

  public static double[] moduli(ComplexVector x) {
    return IntStream.range(0, x.size())
        .mapToDouble(i -> Math.hypot(x.real()[i], x.imag()[i]))
        .toArray();
  }

  /** The norm of a function with these values on triangles with these areas. */
  public static double norm(ComplexVector x, double[] areas) {
    ComplexVector weighted = weighted(x, areas);
    return Math.sqrt(dot(x.real(), weighted.real()) + dot(x.imag(), weighted.imag()));
  }
}

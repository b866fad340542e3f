package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.List;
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
    double[] scaled = new double[v.length];
    for (int i = 0; i < v.length; i++) {
      scaled[i] = factor * v[i];
    }
    return scaled;
  }

  /** A real-linear map on both parts. */
  public static ComplexVector map(ComplexVector x, UnaryOperator<double[]> map) {
    return new ComplexVector(map.apply(x.real()), map.apply(x.imag()));
  }

  /** From the vectors of single components, one with all components of an item side by side. */
  public static ComplexVector interleaved(List<ComplexVector> components) {
    int d = components.size();
    ComplexVector all = ComplexVector.of(new double[d * components.get(0).size()]);
    Arrays.setAll(all.real(), k -> components.get(k % d).real()[k / d]);
    Arrays.setAll(all.imag(), k -> components.get(k % d).imag()[k / d]);
    return all;
  }

  /** Each number so many times in turn. */
  public static double[] repeated(double[] numbers, int times) {
    return IntStream.range(0, times * numbers.length)
        .mapToDouble(k -> numbers[k / times])
        .toArray();
  }

  public static ComplexVector weighted(ComplexVector x, double[] weights) {
    return map(
        x,
        part -> {
          double[] products = new double[part.length];
          for (int i = 0; i < part.length; i++) {
            products[i] = weights[i] * part[i];
          }
          return products;
        });
  }

  /** αa + βb. A plain loop, since iterations call it before a short job's streams are optimised. */
  private static double[] sum(double alpha, double[] a, double beta, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      sum[i] = alpha * a[i] + beta * b[i];
    }
    return sum;
  }

  public static ComplexVector plus(ComplexVector a, ComplexVector b) {
    return new ComplexVector(sum(1, a.real(), 1, b.real()), sum(1, a.imag(), 1, b.imag()));
  }

  public static ComplexVector minus(ComplexVector a, ComplexVector b) {
    return new ComplexVector(sum(1, a.real(), -1, b.real()), sum(1, a.imag(), -1, b.imag()));
  }

  public static ComplexVector times(ComplexVector x, Complex factor) {
    return new ComplexVector(
        sum(factor.re(), x.real(), -factor.im(), x.imag()),
        sum(factor.re(), x.imag(), factor.im(), x.real()));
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

package org.h2bem.experiments.internal.input;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;

/** The kernels that have a name. */
public enum BuiltInKernel {
  LAPLACE("1/(4*pi*r)", Map.of(), p -> Kernels.laplace()),
  YUKAWA(
      "exp(-kappa*r)/(4*pi*r)",
      Map.of("kappa", 1.0),
      p -> Kernels.yukawa(p.applyAsDouble("kappa"))),
  ACOUSTIC(
      "exp(i*k*r)/(4*pi*r)",
      Map.of("k", 1.0),
      p -> Kernels.acoustic(p.applyAsDouble("k"), p.applyAsDouble("k.imag"))),
  STOKES("the Stokeslet, 3 x 3", Map.of("mu", 1.0), p -> Kernels.stokes(p.applyAsDouble("mu"))),
  ELASTICITY(
      "Kelvin's solution, 3 x 3",
      Map.of("mu", 1.0, "nu", 0.3),
      p -> Kernels.elasticity(p.applyAsDouble("mu"), p.applyAsDouble("nu"))),
  HELMHOLTZ(
      "cos(k*r)/(4*pi*r), the real part of acoustic",
      Map.of("k", 1.0),
      p -> Kernels.helmholtz(p.applyAsDouble("k"))),
  GAUSSIAN(
      "exp(-r^2/(2*length^2))",
      Map.of("length", 1.0),
      p -> Kernels.gaussian(p.applyAsDouble("length"))),
  EXPONENTIAL(
      "exp(-r/length)", Map.of("length", 1.0), p -> Kernels.exponential(p.applyAsDouble("length"))),
  MATERN(
      "Matern covariance, for any nu > 0",
      Map.of("length", 1.0, "nu", 1.5),
      p -> Kernels.matern(p.applyAsDouble("length"), p.applyAsDouble("nu")));

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable
  private final Map<String, Double> defaults;

  @SuppressWarnings("ImmutableEnumChecker") // the lambdas hold no state
  private final Function<ToDoubleFunction<String>, Kernel> factory;

  BuiltInKernel(
      String description,
      Map<String, Double> defaults,
      Function<ToDoubleFunction<String>, Kernel> factory) {
    this.description = description;
    this.defaults = defaults;
    this.factory = factory;
  }

  static Optional<BuiltInKernel> named(String name) {
    return Arrays.stream(values())
        .filter(kernel -> kernel.name().equalsIgnoreCase(name.strip()))
        .findFirst();
  }

  public String description() {
    return description;
  }

  /** The parameters with their default values, by name. */
  public Map<String, Double> defaults() {
    return new TreeMap<>(defaults);
  }

  Kernel create(Map<String, Double> values) {
    return factory.apply(name -> values.getOrDefault(name, 0.0));
  }
}

package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Json;

/**
 * A kernel as the user named it: built in, a formula, or a Java file.
 *
 * @param name the name in its usual spelling
 * @param kernel the kernel
 * @param parameters those that it uses, defaults included
 * @param hash of its definition and parameters
 */
public record KernelSource(
    String name, Kernel kernel, Map<String, Double> parameters, String hash) {
  /**
   * A relative file name starts from {@code folder}. Parameters that it does not use are ignored.
   */
  public static KernelSource of(String name, Map<String, Double> given, Path folder)
      throws IOException {
    Optional<BuiltInKernel> builtIn = BuiltInKernel.named(name);
    if (builtIn.isPresent()) {
      Map<String, Double> values = builtIn.get().defaults();
      values.replaceAll(given::getOrDefault);
      String usual = Choices.name(builtIn.get());
      for (String key : List.copyOf(values.keySet())) {
        Double imaginary = given.get(key + ParameterValues.IMAGINARY);
        if (imaginary != null && builtIn.get() != BuiltInKernel.ACOUSTIC) {
          throw new IllegalArgumentException(
              usual + " takes a real " + key + "; for a complex one, use acoustic or a formula");
        }
        if (imaginary != null) {
          values.put(key + ParameterValues.IMAGINARY, imaginary);
        }
      }
      return defined(usual, usual, builtIn.get().create(values), values);
    }
    if (name.toLowerCase(Locale.ROOT).endsWith(".java")) {
      JavaKernel compiled = JavaKernel.compile(folder.resolve(name));
      Map<String, Double> values = compiled.takesParameters() ? given : Map.of();
      return defined(name, compiled.source(), compiled.create(values), values);
    }
    if (name.matches("[A-Za-z]{3,}") && !given.containsKey(name)) {
      List<String> names = Arrays.stream(BuiltInKernel.values()).map(Choices::name).toList();
      throw new IllegalArgumentException(
          "'"
              + name
              + "' is no kernel; give one of "
              + String.join(", ", names)
              + ", a formula or a .java file");
    }

    Map<String, Double> values = new TreeMap<>(given);
    values.keySet().retainAll(Kernels.parametersOf(name, given));
    return defined(name, name, Kernels.formula(name, given), values);
  }

  private static KernelSource defined(
      String name, String definition, Kernel kernel, Map<String, Double> values) {
    Map<String, Double> sorted = new TreeMap<>(values);
    return new KernelSource(
        name, kernel, sorted, Hashes.of(definition + "\n" + Json.GSON.toJson(sorted)));
  }

  /** The real unknowns of one triangle. */
  public int width() {
    return kernel.dimension() * (kernel.isComplex() ? 2 : 1);
  }
}

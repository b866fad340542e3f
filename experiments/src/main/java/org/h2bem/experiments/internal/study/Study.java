package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.study.StudyFile.Reader;
import org.h2bem.experiments.internal.study.StudyFile.Value;

/** The cases of an experiment file: the cross product of its lists, all checked before any runs. */
public final class Study {
  private static final int MAX_CASES = 10_000;

  /** The keys that take lists, slowest first. Cases with the same factors follow one another. */
  private static final List<String> AXES =
      List.of(
          "mesh",
          "refine",
          "kernel",
          "layer",
          "right_kernel",
          "right_layer",
          "eta",
          "leaf_size",
          "blas",
          "threads",
          "repeats",
          "assembly_eps",
          "eps",
          "method");

  private final StudyFile file;
  private final Path folder;
  private final Map<String, List<?>> overrides;
  private final Consumer<String> notices;
  private final Map<Value, MeshSource> meshes = new HashMap<>();
  private final Set<String> usedParameters = new HashSet<>();

  private Study(
      StudyFile file, Path folder, Map<String, List<?>> overrides, Consumer<String> notices) {
    this.file = file;
    this.folder = folder;
    this.overrides = overrides;
    this.notices = notices;
  }

  /** Files that the study names are found from its own folder. */
  public static List<Case> read(Path file, Consumer<String> notices) throws IOException {
    return new Study(
            new StudyFile(file.toString(), SafeFiles.readText(file)),
            folderOf(file),
            Map.of(),
            notices)
        .cases();
  }

  public static Path folderOf(Path file) {
    return Objects.requireNonNullElse(file.getParent(), Path.of(""));
  }

  /** A study that ships with h2bem, with some keys set by the command line. */
  public static List<Case> builtIn(String name, Map<String, List<?>> overrides) throws IOException {
    try (InputStream in = requireNonNull(Study.class.getResourceAsStream("/" + name + ".toml"))) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      return new Study(new StudyFile(name + ".toml", text), Path.of(""), overrides, notice -> {})
          .cases();
    }
  }

  private List<Case> cases() {
    if (file.values("mesh").isEmpty()) {
      throw new IllegalArgumentException(
          file.name() + ", line 1: the key mesh is missing, as in mesh = [\"sphere:2048\"]");
    }
    List<Map<String, Value>> choices = List.of(Map.of());
    for (String key : List.of("name", "label", "verify", "seed")) {
      choices = cross(choices, key, single(key));
    }
    for (String key : AXES) {
      choices = cross(choices, key, key.equals("repeats") ? repeats() : values(key));
      if (key.equals("kernel")) {
        for (Map.Entry<String, List<Value>> parameter : file.parameters().entrySet()) {
          choices = cross(choices, "params." + parameter.getKey(), parameter.getValue());
        }
      }
    }
    // A parameter that a kernel does not use makes no new case.
    Map<String, Case> cases = new LinkedHashMap<>();
    choices.stream().map(this::resolve).forEach(job -> cases.putIfAbsent(job.id(), job));
    file.parameters()
        .forEach((name, values) -> values.forEach(value -> value.as(v -> requireUsed(name, v))));
    return List.copyOf(cases.values());
  }

  private String requireUsed(String name, Value value) {
    KernelSource.requireUsed(name, value.number(), usedParameters);
    return name;
  }

  private List<Value> values(String key) {
    List<?> override = overrides.getOrDefault(key, List.of());
    return override.isEmpty()
        ? file.values(key)
        : override.stream().map(value -> new Value("--" + key.replace('_', '-'), value)).toList();
  }

  private List<Value> single(String key) {
    List<Value> values = values(key);
    if (values.size() > 1) {
      throw new IllegalArgumentException(values.get(1).place() + ": takes one value, not a list");
    }
    return values;
  }

  private List<Value> repeats() {
    for (Value value : single("repeats")) {
      int count = value.as(Value::whole);
      if (count < 1 || count > MAX_CASES) {
        throw new IllegalArgumentException(
            value.place() + ": must be from 1 to " + MAX_CASES + "; got " + count);
      }
      return IntStream.rangeClosed(1, count)
          .mapToObj(repeat -> new Value(value.place(), repeat))
          .toList();
    }
    return List.of();
  }

  private static List<Map<String, Value>> cross(
      List<Map<String, Value>> choices, String key, List<Value> values) {
    if ((long) choices.size() * values.size() > MAX_CASES) {
      throw new IllegalArgumentException(
          values.get(0).place() + ": the study has more than " + MAX_CASES + " cases");
    }
    List<Map<String, Value>> extended = new ArrayList<>();
    for (Map<String, Value> choice : choices) {
      for (Value value : values) {
        Map<String, Value> longer = new HashMap<>(choice);
        longer.put(key, value);
        extended.add(longer);
      }
    }
    return values.isEmpty() ? choices : extended;
  }

  private Case resolve(Map<String, Value> choice) {
    Value meshValue = requireNonNull(choice.get("mesh"));
    MeshSource coarse =
        meshes.computeIfAbsent(
            meshValue, value -> value.as(v -> MeshSource.of(v.text(), folder, notices)));
    MeshSource mesh = get(choice, "refine", v -> coarse.refined(v.whole()), coarse);
    Map<String, Double> given = new TreeMap<>();
    file.parameters()
        .keySet()
        .forEach(name -> given.put(name, get(choice, "params." + name, Study::finite, 0.0)));
    Reader<KernelSource> kernel = v -> KernelSource.of(v.text(), given, folder);
    KernelSource left = choice.getOrDefault("kernel", new Value("kernel", "laplace")).as(kernel);
    KernelSource right = get(choice, "right_kernel", kernel, left);
    Map<String, Double> params = new TreeMap<>(left.parameters());
    params.putAll(right.parameters());
    usedParameters.addAll(params.keySet());
    String layer =
        Choices.name(get(choice, "layer", v -> Choices.parse(Layer.class, v.text()), Layer.SINGLE));
    Reader<Double> tolerance = v -> Tolerance.of(v.number()).value();
    double eps = get(choice, "eps", tolerance, Settings.DEFAULT_EPS);
    Partitioning standard = Partitioning.standard();
    Settings settings =
        new Settings(
            get(choice, "name", Study::fileName, stem()),
            get(choice, "label", Value::text, ""),
            MeshSource.canonical(meshValue.text()),
            get(choice, "refine", Value::whole, 0),
            left.name(),
            layer,
            right.name(),
            get(
                choice,
                "right_layer",
                v -> Choices.name(Choices.parse(Layer.class, v.text())),
                layer),
            params,
            eps,
            get(choice, "assembly_eps", tolerance, eps),
            get(choice, "eta", v -> Partitioning.of(1, v.number()), standard).eta(),
            get(choice, "leaf_size", v -> Partitioning.of(v.whole(), 1), standard).leafSize(),
            Choices.name(get(choice, "blas", Study::blas, Blas.AUTO)),
            get(choice, "threads", v -> Compute.of(Blas.AUTO, v.whole()), Compute.standard())
                .threads(),
            Choices.name(
                get(
                    choice,
                    "method",
                    v -> Choices.parse(ProductMethod.class, v.text()),
                    Settings.DEFAULT_METHOD)),
            get(choice, "verify", Value::flag, false),
            get(choice, "seed", v -> (long) v.whole(), Settings.DEFAULT_SEED),
            get(choice, "repeats", Value::whole, 1));
    return meshValue.as(v -> new Case(settings, mesh, left, right));
  }

  private static <T> T get(Map<String, Value> choice, String key, Reader<T> reader, T otherwise) {
    Value value = choice.get(key);
    return value == null ? otherwise : value.as(reader);
  }

  private static double finite(Value value) {
    if (!Double.isFinite(value.number())) {
      throw new IllegalArgumentException("must be finite; got " + value.number());
    }
    return value.number();
  }

  private static Blas blas(Value value) {
    Blas blas = Choices.parse(Blas.class, value.text());
    Compute.of(blas, 1);
    return blas;
  }

  private static String fileName(Value value) {
    if (!value.text().equals(safeName(value.text()))) {
      throw new IllegalArgumentException(
          "it names the table's files, so it takes up to 60 letters, digits, - and _; free text goes into label");
    }
    return value.text();
  }

  private String stem() {
    return safeName(
        requireNonNull(Path.of(file.name()).getFileName())
            .toString()
            .replaceFirst("\\.[^.]*$", ""));
  }

  /** A name that is safe as a file name and in LaTeX's input command. */
  public static String safeName(String name) {
    String safe = name.replaceAll("[^A-Za-z0-9_-]", "_");
    return safe.isEmpty() ? "study" : safe.substring(0, Math.min(60, safe.length()));
  }
}

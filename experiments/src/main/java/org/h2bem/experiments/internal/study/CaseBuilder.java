package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.input.Assignments;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.input.PointSource;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.mesh.LengthUnit;

/** Makes checked cases from the values that a command line or an experiment file gives. */
public final class CaseBuilder {
  private static final List<Key> OF_MESHES =
      List.of(
          Key.MESH,
          Key.REFINE,
          Key.LAYER,
          Key.RIGHT_LAYER,
          Key.SPACE,
          Key.DEGREE,
          Key.MAP,
          Key.UNIT,
          Key.JOIN,
          Key.NO_REPAIR);

  private final Map<Value, PointSource> clouds = new HashMap<>();
  private final Path folder;
  private final Console console;
  private final Map<List<Object>, MeshSource> meshes = new HashMap<>();
  private final Set<String> usedParameters = new HashSet<>();
  private final Set<Key> usedKeys = new HashSet<>();

  /** Relative file names start from the folder. */
  public CaseBuilder(Path folder, Console console) {
    this.folder = folder;
    this.console = console;
  }

  /** Keys and parameters that the task has no use for are left out. */
  public Case build(Map<Key, Value> given, Map<String, Value> parameters) {
    Map<String, Double> all = new TreeMap<>();
    parameters.forEach(
        (name, value) ->
            value.as(
                v -> {
                  ParameterValues.put(all, name, v.content());
                  return name;
                }));
    Task task =
        given
            .getOrDefault(Key.TASK, new Value("", Key.TASK.standard()))
            .as(v -> Tasks.named(v.text()));
    Map<Key, Object> values = new EnumMap<>(Key.class);
    for (Key key : Key.values()) {
      if (Key.COMMON.contains(key) || task.keys().contains(key)) {
        Value value = given.get(key);
        values.put(
            key,
            value != null
                ? value.as(key::read)
                : key == Key.KERNEL
                    ? task.kernel()
                    : values.getOrDefault(key.leader(), key.standard()));
      }
    }
    if (values.containsKey(Key.ACCURACY)
        && given.containsKey(Key.ACCURACY)
        && !given.containsKey(Key.FIXED)) {
      values.put(
          Key.FIXED,
          "given:"
              + (given.containsKey(Key.EPS) || given.containsKey(Key.ASSEMBLY_EPS) ? " eps" : "")
              + (given.containsKey(Key.RESIDUAL) ? " residual" : ""));
    }
    if (values.containsKey(Key.CONTROL)
        && !Choices.parse(ProductMethod.class, String.valueOf(values.get(Key.METHOD)))
            .isAdaptive()) {
      values.remove(Key.CONTROL);
    }
    usedKeys.addAll(values.keySet());
    Key media = values.containsKey(Key.MEDIUM) ? Key.MEDIUM : Key.DIELECTRIC;
    Set<String> regions =
        values.containsKey(media)
            ? given
                .getOrDefault(media, new Value("", ""))
                .as(v -> Assignments.parse(v.assignments(), "substrate=4.5").keySet())
            : Set.of();
    Value named = given.get(Key.MESH);
    Optional<LengthUnit> unit =
        given.getOrDefault(Key.UNIT, new Value("", "")).as(v -> MeshSource.unit(v.text()));
    MeshSource coarse =
        named == null || named.content().equals("")
            ? MeshSource.NONE
            : mesh(named, !Objects.equals(values.get(Key.NO_REPAIR), true), regions, unit);
    MeshSource joined =
        given.getOrDefault(Key.JOIN, new Value("", "")).as(v -> coarse.joined(v.assignments()));
    MeshSource refined =
        given.getOrDefault(Key.REFINE, new Value("", 0)).as(v -> joined.refined(v.whole()));
    MeshSource mesh =
        given.getOrDefault(Key.MAP, new Value("", "")).as(v -> refined.mapped(v.text(), all));
    PointSource points = points(given, values);
    Value.Reader<KernelSource> kernel = v -> KernelSource.of(v.text(), all, folder);
    KernelSource left = given.getOrDefault(Key.KERNEL, new Value("", task.kernel())).as(kernel);
    Value second = values.containsKey(Key.RIGHT_KERNEL) ? given.get(Key.RIGHT_KERNEL) : null;
    KernelSource right = second == null ? left : second.as(kernel);
    values.put(Key.KERNEL, left.name());
    values.replace(Key.RIGHT_KERNEL, right.name());
    values.put(Key.PARAMS, all);
    Value place =
        Objects.requireNonNullElse(given.getOrDefault(Key.TASK, named), new Value("", ""));
    Task.Input input =
        place.as(
            v -> task.check(new Case(settings(values), mesh, points, left, right, folder, "")));
    Map<String, Double> used = new TreeMap<>(all);
    used.keySet().retainAll(input.parameters());
    used.putAll(left.parameters());
    used.putAll(mesh.parameters());
    used.putAll(right.parameters());
    usedParameters.addAll(used.keySet());
    values.put(Key.PARAMS, used);
    return new Case(
        settings(values),
        mesh,
        points,
        left,
        right,
        folder,
        input.hash() + (given.containsKey(Key.DEGREE) ? mesh.surfaceHash() : ""));
  }

  /** Refuses what was given but entered none of the cases, which is usually a typing error. */
  public void requireUsed(Map<Key, Value> given, Map<String, Value> parameters) {
    given.forEach(
        (key, value) ->
            value.as(
                v -> {
                  if (!usedKeys.contains(key)) {
                    throw new IllegalArgumentException(
                        (v.place().isEmpty() ? "--" + key.stored().replace('_', '-') : "it")
                            + (key == Key.CONTROL
                                ? " applies to products by the methods linear and basis-tree"
                                : " does not apply to this task"));
                  }
                  return key;
                }));
    parameters.forEach(
        (name, value) ->
            value.as(
                v -> {
                  ParameterValues.requireUsed(name, usedParameters);
                  return name;
                }));
  }

  /** The case that stored settings describe. */
  Case rebuild(Settings stored) {
    Map<Key, Value> given = new EnumMap<>(Key.class);
    for (Key key : Key.values()) {
      if (stored.json().get(key.stored()) instanceof JsonPrimitive value) {
        given.put(
            key,
            new Value(
                "",
                value.isBoolean()
                    ? value.getAsBoolean()
                    : value.isNumber() ? value.getAsNumber() : value.getAsString()));
      }
    }
    Map<String, Value> parameters = new TreeMap<>();
    stored.params().forEach((name, value) -> parameters.put(name, new Value("", value)));
    return build(given, parameters);
  }

  /** Points stand in for a mesh, and for all that belongs to one. */
  private PointSource points(Map<Key, Value> given, Map<Key, Object> values) {
    boolean named = !values.getOrDefault(Key.POINTS, "").equals("");
    for (Key key : named ? OF_MESHES : List.of(Key.DIAGONAL)) {
      if (given.containsKey(key)
          && !values.getOrDefault(key, key.standard()).equals(key.standard())) {
        requireNonNull(given.get(key))
            .as(
                v -> {
                  throw new IllegalArgumentException(
                      (v.place().isEmpty() ? "--" + key.stored().replace('_', '-') : "it")
                          + (named
                              ? " does not apply to points"
                              : " applies to points alone; on a mesh the kernel is integrated"));
                });
      }
    }
    return named
        ? clouds.computeIfAbsent(
            requireNonNull(given.get(Key.POINTS)),
            name -> name.as(v -> PointSource.of(v.text(), folder, console)))
        : PointSource.NONE;
  }

  private MeshSource mesh(
      Value name, boolean repair, Set<String> regions, Optional<LengthUnit> unit) {
    return meshes.computeIfAbsent(
        List.of(name, repair, regions, unit),
        key -> name.as(v -> MeshSource.of(v.text(), folder, repair, regions, unit, console)));
  }

  private static Settings settings(Map<Key, Object> values) {
    JsonObject json = new JsonObject();
    values.forEach(
        (key, value) -> {
          if (key.isAlwaysStored() || !value.equals(key.standard())) {
            json.add(key.stored(), Json.GSON.toJsonTree(value));
          }
        });
    return new Settings(json);
  }
}

package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.Scene;
import org.h2bem.bem.Solved;
import org.h2bem.experiments.internal.input.Assignments;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.joml.Vector3d;

/** A wave that walls and fluids scatter. */
public final class ScatteringTask extends SolveTask {

  @Override
  public String name() {
    return "scattering";
  }

  @Override
  public String kernel() {
    return "acoustic";
  }

  @Override
  Set<Key> ownKeys() {
    return Set.of(Key.DIRECTION, Key.HARD, Key.ADMITTANCE, Key.INCIDENT, Key.MEDIUM);
  }

  @Override
  public String describe(Settings settings) {
    return (settings.has(Key.INCIDENT)
            ? "scattering of " + settings.text(Key.INCIDENT)
            : "scattering of a wave along " + settings.text(Key.DIRECTION))
        + (settings.flag(Key.HARD)
            ? " at hard walls"
            : settings.has(Key.ADMITTANCE)
                ? " at walls with the admittance "
                    + settings.text(Key.ADMITTANCE).replace("\n", ", ")
                : "");
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings settings) {
    return estimate.operator(false) + estimate.factors(false);
  }

  @Override
  public Input check(Case job) throws IOException {
    Set<String> used = new TreeSet<>();
    scene(job, used);
    Settings s = job.settings();
    return new Input(
        used,
        checkCommon(job, true)
            + (s.has(Key.MEDIUM) || s.text(Key.ADMITTANCE).contains("=")
                ? job.mesh().surfaceHash()
                : ""));
  }

  /** Those of a vector as people type it. */
  static List<String> components(String vector) {
    return List.of(
        vector.strip().replaceAll("^[\\[(]|[\\])]$", "").strip().split("\\s*,\\s*|\\s+", -1));
  }

  private static Vector3d direction(Settings settings) {
    List<String> parts = components(settings.text(Key.DIRECTION));
    double[] numbers =
        parts.stream().filter(ParameterValues::isReal).mapToDouble(Double::parseDouble).toArray();
    if (parts.size() != 3 || numbers.length != 3 || !new Vector3d(numbers).normalize().isFinite()) {
      throw new IllegalArgumentException(
          "the direction needs three numbers with decimal points that are not all zero, such as 0,0,1; got '"
              + settings.text(Key.DIRECTION)
              + "'");
    }
    return new Vector3d(numbers).normalize();
  }

  @Override
  Function<BoundarySolver, Solved> problem(Case job, Session session) {
    Scene scene = scene(job, new TreeSet<>());
    return solver -> solver.scatter(scene);
  }

  /** Reads formulas, which may name k, and notes the parameters that they use. */
  static Function<String, Field> fields(Case job, Set<String> used) {
    Settings s = job.settings();
    Map<String, Double> parameters = new TreeMap<>(Map.of("k", 1.0));
    parameters.putAll(s.params());
    parameters.putAll(job.left().parameters());
    return formula -> {
      Field made = Field.of(formula, parameters);
      made.parameters().stream().filter(s.params()::containsKey).forEach(used::add);
      return made;
    };
  }

  /** The incident wave alone. */
  static Scene wave(Case job, Function<String, Field> field) {
    Settings s = job.settings();
    Map<String, Double> parameters = job.left().parameters();
    Scene scene =
        Scene.of(
                parameters.getOrDefault("k", 1.0),
                parameters.getOrDefault("k" + ParameterValues.IMAGINARY, 0.0))
            .along(direction(s));
    if (s.has(Key.INCIDENT) && s.has(Key.DIRECTION)) {
      throw new IllegalArgumentException(
          "a direction belongs to the plane wave, so give either it or an incident field");
    }
    return s.has(Key.INCIDENT) ? scene.from(field.apply(s.text(Key.INCIDENT))) : scene;
  }

  private static Scene scene(Case job, Set<String> used) {
    Settings s = job.settings();
    Function<String, Field> field = fields(job, used);
    Scene scene = wave(job, field);
    for (Map.Entry<String, String> wall : admittances(s).entrySet()) {
      boolean soft = wall.getValue().equalsIgnoreCase("soft");
      double[] b =
          soft || wall.getValue().equalsIgnoreCase("hard")
              ? new double[2]
              : number(wall.getValue(), field);
      scene = soft ? scene.soft(wall.getKey()) : scene.walls(wall.getKey(), b[0], b[1]);
    }
    for (Map.Entry<String, String> medium :
        Assignments.parse(s.text(Key.MEDIUM), "water=4.3,830").entrySet()) {
      String[] both = medium.getValue().split(",", -1);
      if (both.length != 2 || !ParameterValues.isReal(both[1].strip())) {
        throw new IllegalArgumentException(
            "the medium '"
                + medium.getKey()
                + "' needs its relative speed of sound and density, as in water=4.3,830; got '"
                + medium.getValue()
                + "'");
      }
      double[] speed = number(both[0], field);
      scene =
          scene.medium(medium.getKey(), speed[0], speed[1], Double.parseDouble(both[1].strip()));
    }
    return scene;
  }

  /** The real and the imaginary part of a number as a parameter takes it, or of a formula. */
  static double[] number(String text, Function<String, Field> field) {
    Map<String, Double> parts = new TreeMap<>();
    try {
      ParameterValues.put(parts, "B", text);
      return new double[] {
        parts.getOrDefault("B", 0.0), parts.getOrDefault("B" + ParameterValues.IMAGINARY, 0.0)
      };
    } catch (IllegalArgumentException noNumber) {
      return field.apply(text).constant("'" + text + "'").interleaved();
    }
  }

  /** By part, and under "" for all others. */
  private static Map<String, String> admittances(Settings s) {
    List<String> bare =
        Stream.concat(
                s.flag(Key.HARD) ? Stream.of("0") : Stream.empty(),
                s.text(Key.ADMITTANCE)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.contains("=")))
            .toList();
    if (bare.size() > 1) {
      throw new IllegalArgumentException(
          s.flag(Key.HARD)
              ? "hard walls have the admittance 0, so give only one of the two"
              : "only one admittance can hold for all parts; name the others, as in ear=0.4");
    }
    Map<String, String> all =
        Assignments.parse(
            s.text(Key.ADMITTANCE)
                .lines()
                .filter(line -> line.contains("="))
                .collect(Collectors.joining("\n")),
            "ear=0.4");
    bare.forEach(value -> all.put("", value.strip()));
    return all;
  }

  @Override
  String meaning(Settings settings) {
    return admittances(settings).values().stream().allMatch("soft"::equalsIgnoreCase)
            && !settings.has(Key.MEDIUM)
        ? "density of the combined field"
        : "total field";
  }

  @Override
  void report(Case job, Found found, JsonObject figures) {
    addTotals(found, figures);
    if (found.answer().quantities().containsKey("cross_section")) {
      figures.addProperty("cross_section", found.answer().get("cross_section").real()[0]);
    }
  }

  @Override
  List<Column> ownColumns() {
    return List.of(new Column("cross_section", "cross section", "%.8g"));
  }

  @Override
  Stream<String> ownLines(JsonObject figures) {
    return figures.has("cross_section")
        ? Stream.of(
            "cross section "
                + Figures.known(figures, "cross_section", figures.get("cross_section")))
        : Stream.empty();
  }
}

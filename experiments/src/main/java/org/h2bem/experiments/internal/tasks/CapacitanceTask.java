package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Field;
import org.h2bem.bem.Solved;
import org.h2bem.experiments.internal.input.Assignments;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.mesh.LengthUnit;

/** The capacitance matrix of a mesh's parts. */
public final class CapacitanceTask extends SolveTask {
  /** ε₀ in F/m, from CODATA 2022. */
  private static final double PERMITTIVITY = 8.8541878188e-12;

  /** The capacitors of more parts are left to --json and --out. */
  private static final int LISTED_PARTS = 8;

  /** The capacitance 1 of a mesh in this unit, in farads. */
  public static double farads(LengthUnit unit) {
    return PERMITTIVITY * unit.metres();
  }

  @Override
  public String name() {
    return "capacitance";
  }

  @Override
  Set<Key> ownKeys() {
    return Set.of(Key.UNIT, Key.DIELECTRIC, Key.FLOATING, Key.APPLIED);
  }

  @Override
  public Input check(Case job) throws IOException {
    return new Input(
        applied(job.settings()).map(Field::parameters).orElse(Set.of()),
        checkCommon(job, true)
            + (dielectrics(job.settings()).isEmpty()
                ? job.mesh().partsHash()
                : job.mesh().surfaceHash()));
  }

  @Override
  Function<BoundarySolver, Solved> problem(Case job, Session session) {
    Settings s = job.settings();
    Set<String> floating =
        s.text(Key.FLOATING)
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .collect(Collectors.toSet());
    return solver -> solver.capacitance(dielectrics(s), floating, applied(s).orElse(null));
  }

  private static Optional<Field> applied(Settings s) {
    return s.has(Key.APPLIED)
        ? Optional.of(Field.of(s.text(Key.APPLIED), s.params()))
        : Optional.empty();
  }

  private static Map<String, Double> dielectrics(Settings settings) {
    Map<String, Double> values = new TreeMap<>();
    Assignments.parse(settings.text(Key.DIELECTRIC), "substrate=4.5")
        .forEach(
            (name, text) -> {
              if (!ParameterValues.isReal(text)) {
                throw new IllegalArgumentException(
                    "the permittivity of '"
                        + name
                        + "' must be a real number with a decimal point, such as 4.5; got '"
                        + text
                        + "'");
              }
              values.put(name, Double.valueOf(text));
            });
    return values;
  }

  @Override
  String meaning(Settings settings) {
    return settings.has(Key.APPLIED) ? "induced charge density" : "charge density";
  }

  @Override
  void report(Case job, Found found, JsonObject figures) {
    Capacitance finest = (Capacitance) found.solution();
    Stream.of("part_totals", "dipole", "floating_potentials")
        .filter(found.answer().quantities()::containsKey)
        .forEach(key -> figures.add(key, Json.GSON.toJsonTree(found.answer().get(key).real())));
    if (!finest.floating().isEmpty()) {
      figures.add("floating_parts", Json.GSON.toJsonTree(finest.floating()));
    }
    if (finest.parts().isEmpty()) {
      figures.add("parts", new JsonArray());
      return;
    }
    double[][] matrix = found.matrix();
    double total = found.answer().get("total").real()[0];
    double farads = job.unit().map(CapacitanceTask::farads).orElse(0.0);
    figures.add("parts", Json.GSON.toJsonTree(finest.parts()));
    figures.add("capacitance", Json.GSON.toJsonTree(matrix));
    if (farads > 0) {
      figures.add(
          "capacitance_farads",
          Json.GSON.toJsonTree(
              Arrays.stream(matrix)
                  .map(row -> Arrays.stream(row).map(c -> farads * c).toArray())
                  .toList()));
    }
    figures.add("capacitors", Json.GSON.toJsonTree(Capacitance.capacitors(matrix)));
    figures.addProperty("total", total);
    figures.addProperty("total_over_4pi", total / (4 * Math.PI));
  }

  @Override
  List<Column> ownColumns() {
    return List.of(
        new Column("total_over_4pi", "capacitance/(4 pi)", "%.8f"),
        new Column("total", "", "%.8g"));
  }

  @Override
  Stream<String> ownLines(JsonObject f) {
    return Stream.of(
            f.has("total") ? matrixLines(f) : Stream.<String>empty(),
            capacitorLines(f),
            byPart(f, "charge       ", "part_totals", "parts"),
            byPart(f, "potential    ", "floating_potentials", "floating_parts"),
            Stream.ofNullable(f.get("dipole"))
                .map(dipole -> "dipole       " + Figures.known(f, "dipole", dipole)))
        .flatMap(lines -> lines);
  }

  /**
   * As a circuit needs them, for a few parts. The error of a sum is at most the sum of its entries'
   * errors.
   */
  private static Stream<String> capacitorLines(JsonObject f) {
    int parts =
        f.get("capacitors") instanceof JsonArray rows
                && rows.size() > 1
                && rows.size() <= LISTED_PARTS
            ? rows.size()
            : 0;
    double[][] capacitors = Json.GSON.fromJson(f.get("capacitors"), double[][].class);
    double[][] matrix = Json.GSON.fromJson(f.get("capacitance"), double[][].class);
    String[] names = Json.GSON.fromJson(f.get("parts"), String[].class);
    double unit =
        f.get("capacitance_farads") instanceof JsonArray farads
            ? farads.get(0).getAsJsonArray().get(0).getAsDouble() / matrix[0][0]
            : 1;
    double error = f.has("estimated_error") ? f.get("estimated_error").getAsDouble() : 0;
    return Stream.concat(
        Stream.of(unit == 1 ? "capacitors:" : "capacitors in farads:").limit(parts),
        IntStream.range(0, parts)
            .boxed()
            .flatMap(
                i ->
                    IntStream.range(i, parts)
                        .mapToObj(
                            j -> {
                              double scale =
                                  IntStream.range(0, parts)
                                      .filter(k -> j == i || k == j)
                                      .mapToDouble(
                                          k -> Math.sqrt(Math.abs(matrix[i][i] * matrix[k][k])))
                                      .sum();
                              return "  "
                                  + Figures.within(
                                      new JsonPrimitive(unit * capacitors[i][j]),
                                      unit * error * scale)
                                  + "  "
                                  + Escapes.plain(
                                      names[i] + " to " + (j == i ? "ground" : names[j]));
                            })));
  }

  private static Stream<String> byPart(JsonObject f, String title, String key, String names) {
    return IntStream.range(0, f.has(key) ? f.getAsJsonArray(key).size() : 0)
        .mapToObj(
            p ->
                title
                    + Figures.known(f, key, f.getAsJsonArray(key).get(p))
                    + "  "
                    + Escapes.plain(f.getAsJsonArray(names).get(p).getAsString()));
  }

  private static Stream<String> matrixLines(JsonObject figures) {
    JsonArray parts = figures.getAsJsonArray("parts");
    return Stream.concat(
        Stream.of("capacitance", "capacitance_farads")
            .filter(figures::has)
            .flatMap(
                key ->
                    Stream.concat(
                        Stream.of(
                            key.equals("capacitance")
                                ? "capacitance, with the permittivity 1 for vacuum:"
                                : "capacitance in farads:"),
                        IntStream.range(0, parts.size())
                            .mapToObj(
                                p ->
                                    "  "
                                        + row(figures, key, p)
                                        + "  "
                                        + Escapes.plain(parts.get(p).getAsString())))),
        Stream.of(
            "total        "
                + Figures.known(figures, "total", figures.get("total"))
                + ", which is 4 pi times "
                + Figures.known(
                    figures, "total", figures.get("total_over_4pi"), 1 / (4 * Math.PI))));
  }

  /**
   * The error of an entry is relative to √(Cᵢᵢ Cⱼⱼ). Where those differ widely, each has its own ±.
   */
  private static String row(JsonObject figures, String key, int i) {
    JsonArray matrix = figures.getAsJsonArray(key);
    JsonArray row = matrix.get(i).getAsJsonArray();
    double error =
        figures.has("estimated_error") ? figures.get("estimated_error").getAsDouble() : 0;
    IntToDoubleFunction root =
        k -> Math.sqrt(Math.abs(matrix.get(k).getAsJsonArray().get(k).getAsDouble()));
    double[] bounds =
        IntStream.range(0, row.size())
            .mapToDouble(j -> error * root.applyAsDouble(i) * root.applyAsDouble(j))
            .toArray();
    double largest = Arrays.stream(bounds).max().orElseThrow();
    return Arrays.stream(bounds).allMatch(bound -> 10 * bound >= largest)
        ? Figures.within(row, largest)
        : IntStream.range(0, row.size())
            .mapToObj(j -> Figures.within(row.get(j), bounds[j]))
            .collect(Collectors.joining(", ", "[", "]"));
  }
}

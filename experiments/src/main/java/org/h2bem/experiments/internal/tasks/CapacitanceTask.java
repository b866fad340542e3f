package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.mesh.Mesh;

/** The capacitance matrix of a mesh's parts. */
public final class CapacitanceTask extends SolveTask {
  /** ε₀ in F/m, from CODATA 2022. */
  private static final double PERMITTIVITY = 8.8541878188e-12;

  private static final Map<String, Double> METRES =
      new TreeMap<>(
          Map.of(
              "km", 1e3, "m", 1.0, "cm", 1e-2, "mm", 1e-3, "um", 1e-6, "nm", 1e-9, "ft", 0.3048,
              "in", 0.0254, "mil", 2.54e-5));

  @Override
  public String name() {
    return "capacitance";
  }

  @Override
  Set<Key> ownKeys() {
    return Set.of(Key.UNIT);
  }

  @Override
  public Input check(Case job) throws IOException {
    metres(job.settings());
    return new Input(Set.of(), checkCommon(job, true) + job.mesh().partsHash());
  }

  /** 0 without a unit. */
  private static double metres(Settings settings) {
    Double metres =
        METRES.get(
            settings
                .text(Key.UNIT)
                .strip()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\u00b5\u03bc]", "u"));
    if (metres == null && settings.has(Key.UNIT)) {
      throw new IllegalArgumentException(
          "the unit '"
              + settings.text(Key.UNIT)
              + "' is not one of "
              + String.join(", ", METRES.keySet()));
    }
    return metres == null ? 0 : metres;
  }

  @Override
  public Outcome run(Case job, Session session) throws IOException {
    Mesh mesh = job.mesh().mesh();
    Galerkin galerkin = job.galerkin(mesh, session.console());
    Capacitance capacitance = solver(job, galerkin, session).capacitance();
    double total = Arrays.stream(capacitance.matrix()).flatMapToDouble(Arrays::stream).sum();
    double farads = PERMITTIVITY * metres(job.settings());
    JsonObject figures = figures(capacitance.statistics());
    figures.add("parts", Json.GSON.toJsonTree(capacitance.parts()));
    figures.add("capacitance", Json.GSON.toJsonTree(capacitance.matrix()));
    if (farads > 0) {
      figures.add(
          "capacitance_farads",
          Json.GSON.toJsonTree(
              Arrays.stream(capacitance.matrix())
                  .map(row -> Arrays.stream(row).map(c -> farads * c).toArray())
                  .toList()));
    }
    figures.addProperty("total", total);
    figures.addProperty("total_over_4pi", total / (4 * Math.PI));
    // With every part at the potential 1.
    ComplexVector density =
        ComplexVector.of(
            IntStream.range(0, job.size())
                .mapToDouble(
                    t -> Arrays.stream(capacitance.densities()).mapToDouble(part -> part[t]).sum())
                .toArray());
    double[][] points = points(job);
    ComplexVector values =
        galerkin.potential(
            Layer.SINGLE,
            Kernels.laplace(),
            density,
            points,
            job.settings().tolerance(Key.ASSEMBLY_EPS));
    if (points.length > 0) {
      figures.add("values", Figures.values(values, 1, false));
    }
    return new Outcome(
        figures,
        null,
        Optional.empty(),
        folder -> {
          new SolutionFiles(folder, 1, false)
              .write(mesh, density, "charge density, all parts at potential 1", points, values);
          NumPy.write(
              folder.resolve("part-densities.npy"),
              Arrays.stream(capacitance.densities())
                  .map(ComplexVector::of)
                  .toArray(ComplexVector[]::new),
              false);
          SolutionFiles.table(
              folder.resolve("capacitance.csv"),
              capacitance.parts(),
              Arrays.stream(capacitance.matrix()));
        });
  }

  @Override
  List<Column> ownColumns() {
    return List.of(
        new Column("total_over_4pi", "capacitance/(4 pi)", "%.8f"),
        new Column("total", "", "%.8g"));
  }

  @Override
  Stream<String> ownLines(JsonObject figures) {
    JsonArray parts = figures.getAsJsonArray("parts");
    return Stream.concat(
        Stream.of("capacitance", "capacitance_farads")
            .filter(figures::has)
            .flatMap(
                key ->
                    Stream.concat(
                        Stream.of(
                            key.equals("capacitance")
                                ? "capacitance, with permittivity 1:"
                                : "capacitance in farads, in vacuum:"),
                        IntStream.range(0, parts.size())
                            .mapToObj(
                                p ->
                                    "  "
                                        + Figures.text(figures.getAsJsonArray(key).get(p))
                                        + "  "
                                        + Escapes.plain(parts.get(p).getAsString())))),
        Figures.line(
            figures, "total        %.8g, which is 4 pi times %.8g", "total", "total_over_4pi"));
  }
}

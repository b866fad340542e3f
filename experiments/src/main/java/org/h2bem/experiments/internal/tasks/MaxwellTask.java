package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.Scene;
import org.h2bem.bem.Solved;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;

/** An electromagnetic wave that perfect conductors scatter. */
public final class MaxwellTask extends SolveTask {
  private static final List<Column> SECTIONS =
      List.of(
          new Column("cross_section", "cross section", "%.8g"),
          new Column("radar_cross_section", "radar cross section", "%.8g"));

  @Override
  public String name() {
    return "maxwell";
  }

  @Override
  public String kernel() {
    return "acoustic";
  }

  @Override
  Set<Key> ownKeys() {
    return Set.of(Key.DIRECTION, Key.POLARISATION, Key.INCIDENT);
  }

  @Override
  public String describe(Settings s) {
    return "conductors in "
        + (s.has(Key.INCIDENT)
            ? s.text(Key.INCIDENT)
            : "a wave along "
                + s.text(Key.DIRECTION)
                + (s.has(Key.POLARISATION) ? ", polarised along " + s.text(Key.POLARISATION) : ""));
  }

  /** A triangle has one and a half fields, and their ranks are higher. */
  @Override
  public double bytes(MemoryEstimate estimate, Settings settings) {
    return 3 * (estimate.operator(true) + estimate.factors(false));
  }

  @Override
  public Input check(Case job) throws IOException {
    Set<String> used = new TreeSet<>();
    scene(job, used);
    return new Input(used, checkCommon(job, true));
  }

  @Override
  Function<BoundarySolver, Solved> problem(Case job, Session session) {
    Scene scene = scene(job, new TreeSet<>());
    return solver -> solver.maxwell(scene);
  }

  private static Scene scene(Case job, Set<String> used) {
    Settings s = job.settings();
    Function<String, Field> fields = ScatteringTask.fields(job, used);
    Scene scene = ScatteringTask.wave(job, fields);
    if (!s.has(Key.POLARISATION)) {
      return scene;
    }
    if (s.has(Key.INCIDENT)) {
      throw new IllegalArgumentException(
          "a polarisation belongs to the plane wave, so give either it or an incident field");
    }
    List<double[]> parts =
        ScatteringTask.components(s.text(Key.POLARISATION)).stream()
            .map(part -> ScatteringTask.number(part, fields))
            .toList();
    if (parts.size() != 3) {
      throw new IllegalArgumentException(
          "the polarisation needs three numbers, such as 1,0,0 or 1,i,0; got '"
              + s.text(Key.POLARISATION)
              + "'");
    }
    return scene.polarised(
        ComplexVector.ofInterleaved(parts.stream().flatMapToDouble(Arrays::stream).toArray()));
  }

  @Override
  String meaning(Settings settings) {
    return "surface current";
  }

  @Override
  void report(Case job, Found found, JsonObject figures) {
    SECTIONS.stream()
        .map(Column::key)
        .filter(found.answer().quantities()::containsKey)
        .forEach(key -> figures.addProperty(key, found.answer().get(key).real()[0]));
    if (found.answer().quantities().containsKey("total")) {
      addTotals(found, figures);
    }
    figures.addProperty("resonant", found.field().isResonant());
  }

  @Override
  List<Column> ownColumns() {
    return Stream.concat(SECTIONS.stream(), Stream.of(new Column("total_size", "|total|", "%.8g")))
        .toList();
  }

  @Override
  Stream<String> ownLines(JsonObject f) {
    return f.has("total")
        ? totalLines(f)
        : SECTIONS.stream()
            .map(Column::key)
            .map(key -> key.replace('_', ' ') + " " + Figures.known(f, key, f.get(key)));
  }
}

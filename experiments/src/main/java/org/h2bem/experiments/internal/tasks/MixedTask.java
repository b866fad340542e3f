package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.Solved;
import org.h2bem.experiments.internal.input.Assignments;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;

/** Values on some parts, and normal derivatives on the others. */
public final class MixedTask extends SolveTask {
  @Override
  public String name() {
    return "mixed";
  }

  @Override
  Set<Key> ownKeys() {
    return Set.of(Key.DIRICHLET, Key.NEUMANN, Key.ROBIN, Key.EXTERIOR);
  }

  @Override
  public String describe(Settings s) {
    return (s.flag(Key.EXTERIOR) ? "exterior" : "interior")
        + " mixed problem, "
        + s.text(Key.KERNEL);
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings settings) {
    return 4 * estimate.operator(true) + 2 * estimate.factors(true);
  }

  private static Map<String, Field> conditions(Settings s, Key key) {
    Map<String, Field> fields = new TreeMap<>();
    Assignments.parse(s.text(key), "left=1")
        .forEach((part, formula) -> fields.put(part, Field.of(formula, s.params())));
    return fields;
  }

  @Override
  public Input check(Case job) throws IOException {
    return new Input(
        Stream.of(Key.DIRICHLET, Key.NEUMANN, Key.ROBIN)
            .flatMap(key -> conditions(job.settings(), key).values().stream())
            .flatMap(field -> field.parameters().stream())
            .collect(Collectors.toSet()),
        checkCommon(job, false) + job.mesh().partsHash());
  }

  @Override
  Function<BoundarySolver, Solved> problem(Case job, Session session) {
    Settings s = job.settings();
    return solver ->
        solver.mixed(
            job.left().kernel(),
            BoundaryValueTask.side(s),
            conditions(s, Key.DIRICHLET),
            conditions(s, Key.NEUMANN),
            conditions(s, Key.ROBIN));
  }

  @Override
  String meaning(Settings settings) {
    return List.of("stokes", "elasticity").contains(settings.text(Key.KERNEL))
        ? "traction"
        : "normal derivative";
  }

  @Override
  void report(Case job, Found found, JsonObject figures) {
    addTotals(found, figures);
    figures.addProperty(
        "largest_flux",
        IntStream.range(0, found.mesh().partNames().size())
            .mapToDouble(
                p ->
                    Arrays.stream(
                            found.answer().get("part_totals").interleaved(),
                            2 * found.dimension() * p,
                            2 * found.dimension() * (p + 1))
                        .reduce(0, Math::hypot))
            .max()
            .orElseThrow());
  }

  @Override
  List<Column> ownColumns() {
    return List.of(new Column("largest_flux", "largest flux of a part", "%.8g"));
  }

  @Override
  Stream<String> ownLines(JsonObject figures) {
    return totalLines(figures);
  }
}

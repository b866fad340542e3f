package org.h2bem.mesh.internal.cad;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.cad.StepEntities.Entity;

/**
 * What a STEP file declares and Gmsh does not pass on: its unit, and the names of its bodies.
 *
 * <p>A product definition has shape representations, whose items are its bodies, and may use other
 * product definitions as the parts of an assembly.
 */
final class StepFile {
  private static final String SOLID = "MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP";
  private static final String SHEET = "SHELL_BASED_SURFACE_MODEL";
  private static final String DEFINITION = "PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?";

  /** The most levels of an assembly, and the most bodies that its parts may multiply to. */
  private static final int MAX_DEPTH = 100;

  private static final int MAX_BODIES = 100_000;

  private static final Map<String, Double> PREFIXES =
      Map.of(
          "$", 1.0, ".KILO.", 1e3, ".DECI.", 0.1, ".CENTI.", 1e-2, ".MILLI.", 1e-3, ".MICRO.", 1e-6,
          ".NANO.", 1e-9);

  private final String name;
  private final String text;
  private final StepEntities file;

  /** By number: a definition's representations and its parts; a representation's further ones. */
  private final Map<Long, List<Entity>> shapes = new HashMap<>();

  private final Map<Long, List<Entity>> parts = new HashMap<>();

  /** Each body as often as it is used, with its product, in the order of the assembly. */
  private final List<Entity[]> uses = new ArrayList<>();

  private final List<Entity> roots;
  private int visits;

  StepFile(String name, String text) throws MeshFormatException {
    this.name = name;
    this.text = text;
    file = new StepEntities(name, text);
    for (List<Entity> pair : pairs("SHAPE_DEFINITION_REPRESENTATION")) {
      file.namedBy(pair.get(0)).forEach(definition -> link(shapes, definition, pair.get(1)));
    }
    for (List<Entity> pair : pairs("SHAPE_REPRESENTATION_RELATIONSHIP")) {
      link(shapes, pair.get(0), pair.get(1));
      link(shapes, pair.get(1), pair.get(0));
    }
    Set<Long> used = new HashSet<>();
    for (List<Entity> pair : pairs("NEXT_ASSEMBLY_USAGE_OCCURRENCE")) {
      link(parts, pair.get(0), pair.get(1));
      used.add(pair.get(1).number());
    }
    roots = file.ofType(DEFINITION).filter(root -> !used.contains(root.number())).toList();
    for (Entity root : roots) {
      visit(root, 0);
    }
  }

  private List<List<Entity>> pairs(String type) {
    return file.ofType(type).map(file::namedBy).filter(named -> named.size() >= 2).toList();
  }

  private static void link(Map<Long, List<Entity>> links, Entity from, Entity to) {
    links.computeIfAbsent(from.number(), number -> new ArrayList<>()).add(to);
  }

  private void visit(Entity definition, int depth) throws MeshFormatException {
    if (depth > MAX_DEPTH || visits++ + uses.size() > MAX_BODIES) {
      throw new MeshFormatException(
          name
              + ": its assembly has more than the limit of "
              + (depth > MAX_DEPTH ? MAX_DEPTH + " levels" : MAX_BODIES + " parts"));
    }
    for (Entity part : parts.getOrDefault(definition.number(), List.of())) {
      visit(part, depth + 1);
    }
    Entity product =
        named(definition, "PRODUCT_DEFINITION_FORMATION.*")
            .flatMap(formation -> named(formation, "PRODUCT"))
            .findFirst()
            .orElse(definition);
    representations(definition).stream()
        .flatMap(shape -> named(shape, SOLID + "|" + SHEET))
        .forEach(body -> uses.add(new Entity[] {body, product}));
  }

  private Set<Entity> representations(Entity definition) {
    Set<Entity> all = new LinkedHashSet<>();
    for (Entity shape : shapes.getOrDefault(definition.number(), List.of())) {
      all.add(shape);
      all.addAll(shapes.getOrDefault(shape.number(), List.of()));
    }
    return all;
  }

  private Stream<Entity> named(Entity by, String type) {
    return file.namedBy(by).stream().filter(entity -> entity.type().matches(type));
  }

  /**
   * The file as Gmsh is to read it. Each product is renamed to its {@link #mark}, which Gmsh passes
   * on whole, unlike a name with a slash or an accent.
   */
  Declared declared() {
    StringBuilder marked = new StringBuilder();
    int from = 0;
    for (Entity product : file.ofType("PRODUCT").toList()) {
      for (int[] span : product.strings().stream().limit(2).toList()) {
        marked.append(text, from, span[0]).append('\'').append(mark(product)).append('\'');
        from = span[1];
      }
    }
    marked.append(text, from, text.length());
    return new Declared(marked.toString().strip() + "\n", "step", unit(), 0, bodies());
  }

  private static String mark(Entity product) {
    return "product_" + product.number() + "_";
  }

  /** A body's own name gives way to its product's if it is a default that others have too. */
  private List<Declared.Body> bodies() {
    Map<String, Set<Long>> productsByName =
        uses.stream()
            .collect(
                Collectors.groupingBy(
                    use -> file.string(use[0], 0),
                    Collectors.mapping(use -> use[1].number(), Collectors.toSet())));
    return uses.stream()
        .map(
            use -> {
              String own = file.string(use[0], 0);
              boolean shared = productsByName.getOrDefault(own, Set.of()).size() > 1;
              boolean solid = use[0].type().matches(SOLID);
              return new Declared.Body(
                  Stream.of(shared ? "" : own, file.string(use[1], 1), file.string(use[1], 0), own)
                      .filter(Declared::isName)
                      .findFirst()
                      .orElse(""),
                  mark(use[1]),
                  use[0].number(),
                  solid
                      ? 0
                      : file.namedBy(use[0]).stream().mapToInt(s -> s.references().size()).sum());
            })
        .toList();
  }

  /** The unit of the top assembly. OpenCASCADE takes a file that has none as millimetres too. */
  private Optional<LengthUnit> unit() {
    return Stream.concat(
            roots.stream()
                .flatMap(root -> representations(root).stream())
                .flatMap(shape -> named(shape, "")),
            file.ofType(""))
        .filter(context -> context.code().contains("GLOBAL_UNIT_ASSIGNED_CONTEXT"))
        .flatMap(context -> file.namedBy(context).stream())
        .filter(unit -> unit.code().contains("LENGTH_UNIT"))
        .findFirst()
        .map(unit -> LengthUnit.ofMetres(metres(unit, 0)).orElse(LengthUnit.MM));
  }

  /** The length of an SI unit, or of one that is a multiple of another; NaN if it is neither. */
  private double metres(Entity unit, int depth) {
    Matcher prefix = Pattern.compile("SI_UNIT\\(([^,]*),").matcher(unit.code());
    if (prefix.find()) {
      return PREFIXES.getOrDefault(prefix.group(1), Double.NaN);
    }
    for (Entity measure : depth < MAX_DEPTH ? file.namedBy(unit) : List.<Entity>of()) {
      Matcher factor =
          Pattern.compile("MEASURE\\((\\d+\\.?\\d*(?:[eE][-+]?\\d+)?)\\)").matcher(measure.code());
      if (factor.find() && !measure.references().isEmpty()) {
        return Double.parseDouble(factor.group(1))
            * metres(file.namedBy(measure).get(0), depth + 1);
      }
    }
    return Double.NaN;
  }
}

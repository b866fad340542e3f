package org.h2bem.mesh.internal.cad;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.io.EntityNames;

/**
 * Names the solids and sheets of a model without physical groups. Bodies that touch or overlap are
 * cut into fragments with common faces, and each fragment goes to the smallest body that holds it.
 */
final class Bodies {
  /** Lists the solids, and the faces that bound none. */
  private static final String LIST =
      """
      h2bem3() = Volume{:};
      h2bem2() = Surface{:};
      If (#h2bem3() > 0)
        h2bem2() -= Abs(Boundary{Volume{:};});
      EndIf
      """;

  /** Prints a line for each entity of a list: see {@link Entity#parse}. */
  private static final String PRINT =
      """
      For h2bemK In {0 : #h2bemDIM() - 1 : 1}
        h2bemT = h2bemDIM(h2bemK);
        h2bemB() = BoundingBox KIND{h2bemT};
        h2bemC() = CENTRE;
        Printf(StrCat("h2bem STAGE DIM %g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g ",
            StrReplace(Str(KIND{h2bemT}), "%", "")), h2bemT, MASS, h2bemC(0), h2bemC(1), h2bemC(2),
            h2bemB(0), h2bemB(1), h2bemB(2), h2bemB(3), h2bemB(4), h2bemB(5));
      EndFor
      """;

  /** Two measures that agree to this share are those of one entity. */
  private static final double SAME = 1e-7;

  private final GmshProgram gmsh;
  private final Declared declared;

  /**
   * A solid or a face as Gmsh has it.
   *
   * @param mass its volume or area
   * @param box the lower corner, then the upper
   */
  private record Entity(
      int dimension, long tag, double mass, double[] centre, double[] box, String label) {
    static Entity parse(String line) {
      String[] words = line.split(" ", 13);
      double[] numbers = Arrays.stream(words, 0, 12).mapToDouble(Double::parseDouble).toArray();
      return new Entity(
          (int) numbers[0],
          (long) numbers[1],
          numbers[2],
          Arrays.copyOfRange(numbers, 3, 6),
          Arrays.copyOfRange(numbers, 6, 12),
          words[12]);
    }

    boolean isSame(Entity other) {
      double size =
          Math.abs(box[3] - box[0]) + Math.abs(box[4] - box[1]) + Math.abs(box[5] - box[2]);
      return dimension == other.dimension
          && Math.abs(mass - other.mass) <= SAME * Math.abs(mass)
          && IntStream.range(0, 3)
              .allMatch(axis -> Math.abs(centre[axis] - other.centre[axis]) <= SAME * size);
    }

    boolean mayHold(Entity fragment) {
      return dimension == fragment.dimension
          && IntStream.range(0, 3)
              .allMatch(k -> box[k] <= fragment.centre[k] && fragment.centre[k] <= box[k + 3]);
    }

    String kind() {
      return Bodies.kind(dimension);
    }
  }

  Bodies(GmshProgram gmsh) {
    this.gmsh = gmsh;
    declared = gmsh.declared();
  }

  private static String kind(int dimension) {
    return dimension == 3 ? "Volume" : "Surface";
  }

  /** The script that joins the bodies, and prints what {@link #names} needs. */
  String script() {
    String groups =
        """
        h2bemGroups() = Physical Surface{:};
        h2bemGroups() += Physical Volume{:};
        Printf("h2bem groups %g", #h2bemGroups());
        """;
    // A script may use a kernel that cannot cut, and its author joins what is to be joined.
    if (declared.isScript() || declared.sewing() > 0) {
      return groups + LIST + print("before", 3, false);
    }
    return "SetFactory(\"OpenCASCADE\");\n"
        + groups
        + LIST
        + print("before", 3, true)
        + print("before", 2, true)
        + """
        If (#h2bem3() + #h2bem2() > 1)
          Geometry.OCCBooleanPreserveNumbering = 1;
          BooleanFragments{Volume{:}; Surface{h2bem2()}; Delete;}{}
          h2bem3() = Volume{:};
          If (#h2bem2() > 0)
            h2bem2() = Surface{:};
          EndIf
        """
        + print("after", 3, true)
        + print("after", 2, true)
        + "EndIf\n";
  }

  private static String print(String stage, int dimension, boolean measured) {
    return PRINT
        .replace("MASS", measured ? "Mass KIND{h2bemT}" : "0")
        .replace("CENTRE", measured ? "CenterOfMass KIND{h2bemT}" : "{0, 0, 0}")
        .replace("STAGE", stage)
        .replace("DIM", Integer.toString(dimension))
        .replace("KIND", kind(dimension));
  }

  /** From a run of the script. None if the model has groups, or is one body without a name. */
  EntityNames names(GmshProgram.Output run, Consumer<String> notices) throws IOException {
    List<Entity> bodies = run.printed("before").map(Entity::parse).toList();
    List<Entity> fragments = run.printed("after").map(Entity::parse).toList();
    long solids = bodies.stream().filter(body -> body.dimension == 3).count();
    long written =
        declared.bodies().stream()
            .filter(body -> body.faces() == 0)
            .map(Declared.Body::entity)
            .distinct()
            .count();
    if (solids < written) {
      throw new MeshFormatException(
          gmsh.file()
              + ": only "
              + solids
              + " of its "
              + written
              + " solids can be built, so the file is damaged");
    }
    List<String> given = givenNames(bodies);
    if (run.printed("groups").anyMatch(count -> !count.equals("0"))
        || (solids < 2 && given.stream().allMatch(name -> name.matches("(solid|sheet)\\d+")))) {
      return EntityNames.NONE;
    }
    Map<Entity, Entity> owners = fragments.isEmpty() ? Map.of() : owners(bodies, fragments);
    Map<Long, String> volumes = new HashMap<>();
    Map<Long, String> surfaces = new HashMap<>();
    for (Entity piece : fragments.isEmpty() ? bodies : fragments) {
      Entity owner = fragments.isEmpty() ? piece : owners.get(piece);
      if (owner != null) {
        (piece.dimension == 3 ? volumes : surfaces)
            .put(piece.tag, given.get(bodies.indexOf(owner)));
      }
    }
    IntStream.range(0, bodies.size())
        .filter(k -> bodies.get(k).dimension == 3 && !fragments.isEmpty())
        .filter(
            k ->
                fragments.stream()
                        .filter(f -> bodies.get(k).equals(owners.get(f)))
                        .mapToDouble(Entity::mass)
                        .sum()
                    < (1 - 1e-4) * bodies.get(k).mass)
        .forEach(
            k ->
                notices.accept(
                    "the solid '"
                        + given.get(k)
                        + "' overlaps a smaller one, which keeps their common volume"));
    return new EntityNames(volumes, surfaces);
  }

  /**
   * Gmsh keeps the order of a product's bodies, and labels most with their product. So each entity
   * takes the next body of its product, or the next of all that no label names.
   */
  private List<String> givenNames(List<Entity> entities) {
    List<Declared.Body> waiting = new ArrayList<>();
    declared.bodies().forEach(b -> waiting.addAll(Collections.nCopies(Math.max(1, b.faces()), b)));
    IdentityHashMap<Declared.Body, String> ofSheet = new IdentityHashMap<>();
    Set<String> labelled =
        entities.stream()
            .flatMap(e -> Arrays.stream(e.label.split("/")))
            .collect(Collectors.toSet());
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (Entity entity : entities) {
      boolean solid = entity.dimension == 3;
      String product =
          Arrays.stream(entity.label.split("/"))
              .filter(word -> word.matches("product_\\d+_"))
              .reduce("", (outer, inner) -> inner);
      Optional<Declared.Body> body =
          waiting.stream()
              .filter(b -> (b.faces() == 0) == solid)
              .min(
                  Comparator.comparingInt(
                      b ->
                          b.product().equals(product)
                              ? 0
                              : labelled.contains(b.product()) ? 2 : 1));
      body.ifPresent(waiting::remove);
      String name = body.map(Declared.Body::name).orElse(entity.label.replaceFirst(".*/", ""));
      String plain =
          Declared.isName(name) ? name : (solid ? "solid" : "sheet") + (taken.size() + 1);
      String unique = taken.contains(plain) ? plain + "-" + (taken.size() + 1) : plain;
      // The faces of one sheet share its name.
      names.add(
          solid || body.isEmpty() ? unique : ofSheet.computeIfAbsent(body.get(), b -> unique));
      taken.add(names.get(names.size() - 1));
    }
    return names;
  }

  /** The body of each fragment. Most were not cut, and are known by their mass and its centre. */
  private Map<Entity, Entity> owners(List<Entity> bodies, List<Entity> fragments)
      throws IOException {
    Map<Entity, Entity> owners = new HashMap<>();
    for (Entity fragment : fragments) {
      bodies.stream().filter(fragment::isSame).findFirst().ifPresent(b -> owners.put(fragment, b));
    }
    Set<Entity> whole = Set.copyOf(owners.values());
    List<Entity[]> pairs =
        bodies.stream()
            .filter(body -> !whole.contains(body))
            .sorted(Comparator.comparingDouble(Entity::mass))
            .flatMap(
                body ->
                    fragments.stream()
                        .filter(fragment -> !owners.containsKey(fragment) && body.mayHold(fragment))
                        .map(fragment -> new Entity[] {fragment, body}))
            .toList();
    if (!pairs.isEmpty()) {
      gmsh.run(containment(bodies, pairs), false)
          .printed("inside")
          .map(k -> pairs.get(Integer.parseInt(k)))
          .forEach(pair -> owners.putIfAbsent(pair[0], pair[1]));
    }
    if (fragments.stream().anyMatch(piece -> piece.dimension == 3 && !owners.containsKey(piece))) {
      throw new MeshFormatException(
          gmsh.file() + ": its solids overlap, and cannot be told apart after they are cut");
    }
    return owners;
  }

  /** Loads the whole bodies again, and prints each pair whose fragment leaves nothing outside. */
  private String containment(List<Entity> bodies, List<Entity[]> pairs) {
    StringBuilder script = new StringBuilder(script());
    script.append("h2bemOld3() = Volume{:}; h2bemOld2() = Surface{:};\n").append(gmsh.load());
    script.append(LIST).append("h2bem3() -= h2bemOld3(); h2bem2() -= h2bemOld2();\n");
    for (int k = 0; k < pairs.size(); k++) {
      Entity fragment = pairs.get(k)[0];
      Entity body = pairs.get(k)[1];
      script.append(
          String.format(
              Locale.ROOT,
              """
              h2bemRest() = BooleanDifference{%1$s{%2$d};}{%1$s{h2bem%3$d(%4$d)};};
              If (#h2bemRest() == 0) Printf("h2bem inside %5$d"); EndIf
              """,
              body.kind(),
              fragment.tag,
              body.dimension,
              bodies.stream().filter(b -> b.dimension == body.dimension).toList().indexOf(body),
              k));
    }
    return script.toString();
  }
}

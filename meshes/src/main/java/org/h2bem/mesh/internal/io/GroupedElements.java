package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.h2bem.mesh.internal.Soup;

/**
 * Gmsh's elements, which may each lie in several groups. The smallest becomes an element's part.
 */
final class GroupedElements {

  private final List<Element> elements = new ArrayList<>();

  /** By dimension and name, how many elements a group has. */
  private final Map<Group, Integer> sizes = new HashMap<>();

  /** Whether the elements are Gmsh's mesh of a CAD file, whose order was not the user's choice. */
  private boolean ofModel;

  /** A surface element knows the physical volumes on its sides, and the tag of its face. */
  private record Element(
      Cell shape, int order, int[] nodes, List<String> groups, List<String> sides, long face) {
    /** The volumes that lie on one side only. */
    List<String> bounds() {
      return sides.stream().filter(name -> Collections.frequency(sides, name) == 1).toList();
    }

    List<Integer> key() {
      return Arrays.stream(nodes, 0, shape.corners()).sorted().boxed().toList();
    }
  }

  private record Group(boolean volume, String name) {}

  void add(Cell shape, int order, int[] nodes, List<String> groups, List<String> sides, long face) {
    if (shape != Cell.NONE) {
      elements.add(new Element(shape, order, nodes, groups, sides, face));
      groups.forEach(name -> sizes.merge(new Group(shape.isVolume(), name), 1, Integer::sum));
    }
  }

  /**
   * A face without a group goes to the smaller of the solids beside it that are no regions. In a
   * file with groups, faces outside all of them are left out, as Gmsh does when it saves a mesh.
   */
  GroupedElements bySolids(Set<String> regions, boolean hasGroups, Consumer<String> notices) {
    GroupedElements named = new GroupedElements();
    named.ofModel = true;
    Set<Long> leftOut = new TreeSet<>();
    Set<List<String>> neighbours = new LinkedHashSet<>();
    for (Element element : elements) {
      List<String> solids =
          element.bounds().stream().filter(name -> !regions.contains(name)).toList();
      if (hasGroups && element.groups.isEmpty() && element.bounds().isEmpty()) {
        if (element.sides.isEmpty()) {
          leftOut.add(element.face);
        }
        continue;
      }
      if (element.groups.isEmpty() && solids.size() > 1) {
        neighbours.add(solids);
      }
      named.add(
          element.shape,
          element.order,
          element.nodes,
          element.groups.isEmpty() ? solids.stream().limit(1).toList() : element.groups,
          element.sides,
          element.face);
    }
    if (!leftOut.isEmpty()) {
      notices.accept(
          "left out "
              + leftOut.size()
              + " faces, such as the surface "
              + leftOut.iterator().next()
              + ", since the file has physical groups and none holds them or their solid");
    }
    neighbours.forEach(
        pair ->
            notices.accept(
                "the common faces of the solids '"
                    + pair.get(0)
                    + "' and '"
                    + pair.get(1)
                    + "' belong to '"
                    + pair.get(0)
                    + "'; neither is named as a dielectric or a medium"));
    return named;
  }

  Soup into(Soup soup, Set<String> regions, Consumer<String> notices) {
    boolean volumesCount = elements.stream().allMatch(element -> element.shape.isVolume());
    // MSH 2 repeats an element for each of its groups.
    Map<List<Integer>, Set<String>> groups = new HashMap<>();
    for (Element element : sizes.size() > 1 ? elements : List.<Element>of()) {
      if (element.shape.isVolume() == volumesCount) {
        groups.computeIfAbsent(element.key(), key -> new LinkedHashSet<>()).addAll(element.groups);
      }
    }
    long shared = groups.values().stream().filter(names -> names.size() > 1).count();
    if (shared > 0) {
      notices.accept(
          shared + " elements lie in several physical groups; each belongs to the smallest");
    }
    Elements parted = new Elements(soup);
    elements.stream()
        .filter(element -> element.shape.isVolume())
        .forEach(
            element -> parted.curve(element.shape, element.order, element.nodes, Numbering.GMSH));
    for (Element element : elements) {
      Collection<String> names =
          shared > 0 && element.shape.isVolume() == volumesCount
              ? groups.getOrDefault(element.key(), Set.of())
              : element.groups;
      if (!element.shape.isVolume()) {
        parted.curve(element.shape, element.order, element.nodes, Numbering.GMSH);
      }
      if (regions.isEmpty() || !element.shape.isVolume()) {
        parted.add(
            element.shape,
            element.nodes,
            names.stream()
                .min(
                    Comparator.comparing(
                        name -> sizes.getOrDefault(new Group(volumesCount, name), 0)))
                .orElse(""));
      }
    }
    // Beside regions, each physical volume is a body of its own.
    Stream<String> bodies =
        regions.isEmpty() || !volumesCount
            ? regions.stream()
            : sizes.keySet().stream().map(Group::name);
    bodies
        .sorted()
        .forEach(
            name ->
                boundary(name)
                    .forEach(
                        face ->
                            parted.add(
                                face.length == 3 ? Cell.TRIANGLE : Cell.QUADRANGLE, face, name)));
    return parted.finish(notices, !ofModel);
  }

  /**
   * The faces around a group: from its volume elements, or else from the surface elements that
   * bound it or lie in it.
   */
  private Collection<int[]> boundary(String name) {
    Map<List<Integer>, int[]> single = new LinkedHashMap<>();
    boolean solid = sizes.containsKey(new Group(true, name));
    for (Element element : elements) {
      if (element.shape.isVolume() && element.groups.contains(name)) {
        for (int[] face : element.shape.faces(element.nodes)) {
          List<Integer> key = Arrays.stream(face).sorted().boxed().toList();
          if (single.remove(key) == null) {
            single.put(key, face);
          }
        }
      } else if (!solid
          && (element.bounds().contains(name)
              || (element.groups.size() > 1 && element.groups.contains(name)))) {
        single.put(element.key(), Arrays.copyOf(element.nodes, element.shape.corners()));
      }
    }
    return single.values();
  }
}

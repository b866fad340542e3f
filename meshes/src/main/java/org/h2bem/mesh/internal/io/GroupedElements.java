package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.h2bem.mesh.internal.Soup;

/** Elements that may each lie in several groups. The smallest becomes an element's part. */
final class GroupedElements {
  private final List<Element> elements = new ArrayList<>();

  /** By dimension and name, how many elements a group has. */
  private final Map<Group, Integer> sizes = new HashMap<>();

  private record Element(Cell shape, int[] nodes, List<String> groups) {
    List<Integer> key() {
      return Arrays.stream(nodes, 0, shape.corners()).sorted().boxed().toList();
    }
  }

  private record Group(boolean volume, String name) {}

  void add(Cell shape, int[] nodes, List<String> groups) {
    if (shape != Cell.NONE) {
      elements.add(new Element(shape, nodes, groups));
      groups.forEach(name -> sizes.merge(new Group(shape.isVolume(), name), 1, Integer::sum));
    }
  }

  Soup into(Soup soup, Consumer<String> notices) {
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
    for (Element element : elements) {
      Collection<String> names =
          shared > 0 && element.shape.isVolume() == volumesCount
              ? groups.getOrDefault(element.key(), Set.of())
              : element.groups;
      parted.add(
          element.shape,
          element.nodes,
          names.stream()
              .min(
                  Comparator.comparing(
                      name -> sizes.getOrDefault(new Group(volumesCount, name), 0)))
              .orElse(""));
    }
    return parted.finish(notices);
  }
}

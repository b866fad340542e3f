package org.h2bem.bem.internal.space;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.space.FluxNumbering.Link;
import org.h2bem.mesh.Mesh;

/**
 * The graph of the triangles and their links as a spanning tree and a basis of its cycles. Most
 * cycles run around one vertex. The others, around handles, holes and junctions, are as short as
 * they can be.
 */
final class Loops {
  private final Mesh mesh;

  /** By side, the links that leave it. */
  private final List<List<Link>> leaving;

  private final Set<Link> tree = new LinkedHashSet<>();
  private final List<List<Link>> cycles = new ArrayList<>();

  Loops(Mesh mesh, List<Link> links) {
    this.mesh = mesh;
    leaving = Stream.<List<Link>>generate(ArrayList::new).limit(3L * mesh.triangleCount()).toList();
    for (Link link : links) {
      leaving.get(link.out()).add(link);
      leaving.get(link.in()).add(link.reversed());
    }
    Map<Integer, Link> reached = new LinkedHashMap<>();
    IntStream.range(0, mesh.triangleCount())
        .boxed()
        .sorted(Comparator.comparingDouble(this::cost))
        .forEach(root -> search(root, -1, link -> true, reached));
    reached.values().stream().filter(link -> link.out() >= 0).forEach(tree::add);
    Set<Link> open = new HashSet<>(tree);
    for (Link link : aroundVertices(links.stream().filter(each -> !has(tree, each)).toList())) {
      Map<Integer, Link> way = new HashMap<>();
      search(link.in() / 3, link.out() / 3, each -> has(open, each), way);
      cycles.add(
          Stream.iterate(
                  link, step -> step.out() >= 0, step -> requireNonNull(way.get(step.out() / 3)))
              .toList());
      open.add(link);
    }
  }

  Set<Link> tree() {
    return tree;
  }

  List<List<Link>> cycles() {
    return cycles;
  }

  private static boolean has(Set<Link> links, Link link) {
    return links.contains(link) || links.contains(link.reversed());
  }

  /** The energy of a charge on a triangle. On a way through it, two such charges cancel. */
  private double cost(int triangle) {
    return 1 / Math.sqrt(mesh.area(triangle));
  }

  /** Dijkstra's search, up to a goal. It notes the link by which each new triangle is reached. */
  private void search(int root, int goal, Predicate<Link> allowed, Map<Integer, Link> reached) {
    PriorityQueue<Map.Entry<Link, Double>> front =
        new PriorityQueue<>(Map.Entry.comparingByValue());
    front.add(Map.entry(new Link(-1, 3 * root), 0.0));
    while (!front.isEmpty() && !reached.containsKey(goal)) {
      Map.Entry<Link, Double> next = front.remove();
      int t = next.getKey().in() / 3;
      if (reached.putIfAbsent(t, next.getKey()) == null) {
        leaving.subList(3 * t, 3 * t + 3).stream()
            .flatMap(List::stream)
            .filter(allowed)
            .forEach(link -> front.add(Map.entry(link, next.getValue() + cost(link.in() / 3))));
      }
    }
  }

  /**
   * Adds the cycles around vertices. Each stands for one link off the tree, by a spanning forest of
   * the vertices, in which all that have no cycle count as one. Returns the links that are left.
   */
  private List<Link> aroundVertices(List<Link> offTree) {
    List<List<Link>> fans = new ArrayList<>(List.of(List.of()));
    int[] fanOf = new int[3 * mesh.triangleCount()];
    for (int corner = 0; corner < fanOf.length; corner++) {
      List<Link> fan = fanOf[corner] == 0 ? fan(corner) : List.of();
      int vertex = MeshEdges.vertex(mesh, corner, 0);
      fan.forEach(link -> fanOf[corner(link.in(), vertex)] = fans.size());
      if (!fan.isEmpty()) {
        fans.add(fan);
      }
    }
    int[] parents = IntStream.range(0, fans.size()).toArray();
    List<Link> left = new ArrayList<>();
    for (Link link : offTree) {
      int a = root(parents, fanOf[link.out()]);
      int b = root(parents, fanOf[corner(link.out(), MeshEdges.vertex(mesh, link.out(), 1))]);
      if (a == b) {
        left.add(link);
      } else {
        parents[Math.max(a, b)] = Math.min(a, b);
        cycles.add(fans.get(Math.max(a, b)));
      }
    }
    return left;
  }

  private static int root(int[] parents, int item) {
    int at = item;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** The corner, as 3 · triangle + k, that one end of a side is. */
  private int corner(int side, int vertex) {
    return MeshEdges.vertex(mesh, side, 0) == vertex ? side : side / 3 * 3 + (side + 1) % 3;
  }

  /** The way around the vertex of a corner; empty if it meets a rim or a junction. */
  private List<Link> fan(int corner) {
    int vertex = MeshEdges.vertex(mesh, corner, 0);
    List<Link> fan = new ArrayList<>();
    for (int side = corner; fan.isEmpty() || side != corner; ) {
      if (leaving.get(side).size() != 1 || leaving.get(leaving.get(side).get(0).in()).size() != 1) {
        return List.of();
      }
      int in = leaving.get(side).get(0).in();
      fan.add(leaving.get(side).get(0));
      side = in / 3 * 3 + (in + (MeshEdges.vertex(mesh, in, 0) == vertex ? 2 : 1)) % 3;
    }
    return fan;
  }
}

package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.h2bem.mesh.internal.Soup;

/** Gathers finite elements. Without surface elements, the boundary of the volume is taken. */
final class Elements {
  private final Soup soup;
  private final List<Element> volumes = new ArrayList<>();
  private final List<int[]> surfaces = new ArrayList<>();
  private final Map<List<Integer>, Numbering.Face> curved = new HashMap<>();
  private boolean higherOrder;

  private record Element(Cell shape, int[] vertices, String part) {}

  private record Face(int[] vertices, String part) {}

  Elements(Soup soup) {
    this.soup = soup;
  }

  /** Adds an element with all its nodes, which are vertices already. The part may be empty. */
  void add(Cell shape, int[] nodes, String part) {
    if (shape == Cell.NONE) {
      return;
    }
    higherOrder |= nodes.length > shape.corners();
    int[] corners = Arrays.copyOf(nodes, shape.corners());
    if (shape.isVolume()) {
      volumes.add(new Element(shape, corners, part));
    } else {
      addFace(corners, part);
      surfaces.add(corners);
    }
  }

  /** Announces the curved faces of an element, before it or one of them is added. */
  void curve(Cell shape, int order, int[] nodes, Numbering numbering) {
    for (Numbering.Face face :
        order < 2 ? List.<Numbering.Face>of() : numbering.faces(shape, order, nodes)) {
      curved.put(sorted(Arrays.copyOf(face.nodes(), face.corners())), face);
    }
  }

  private void addFace(int[] corners, String part) {
    soup.startPart(part);
    soup.addFace(corners);
    Numbering.Face face = curved.isEmpty() ? null : curved.get(sorted(corners));
    if (face != null) {
      soup.curve(face.corners(), face.order(), face.nodes());
    }
  }

  /** The same for a file that the user wrote. */
  Soup finish(Consumer<String> notices) {
    return finish(notices, true);
  }

  /**
   * Adds the faces that are still missing.
   *
   * @param ownOrder whether the order of the elements is the user's, and so worth a word
   */
  Soup finish(Consumer<String> notices, boolean ownOrder) {
    if (higherOrder && ownOrder) {
      notices.accept(
          "elements of higher order are taken by their corners, as flat ones"
              + (curved.isEmpty() ? "" : ", unless a degree or an accuracy is stated"));
    }
    if (soup.triangleCount() == 0 && !volumes.isEmpty()) {
      notices.accept(
          "no surface elements: took the boundary of " + volumes.size() + " volume elements");
      for (Face face : boundary().values()) {
        addFace(face.vertices, face.part);
      }
    } else if (!volumes.isEmpty()) {
      Map<List<Integer>, Face> uncovered = boundary();
      int faces = uncovered.size();
      surfaces.forEach(surface -> uncovered.remove(sorted(surface)));
      if (!uncovered.isEmpty()) {
        notices.accept(
            "took the surface elements alone, and left out "
                + uncovered.size()
                + " of the "
                + faces
                + " faces on the boundary of the volume elements; to take that boundary, save all surfaces or none");
      }
    }
    return soup;
  }

  /** The faces that belong to one volume element only. MSH 2 repeats an element for each group. */
  private Map<List<Integer>, Face> boundary() {
    Set<List<Integer>> seen = new HashSet<>();
    Map<List<Integer>, Face> single = new LinkedHashMap<>();
    for (Element volume : volumes) {
      if (seen.add(sorted(volume.vertices))) {
        for (int[] face : volume.shape.faces(volume.vertices)) {
          if (single.remove(sorted(face)) == null) {
            single.put(sorted(face), new Face(face, volume.part));
          }
        }
      }
    }
    return single;
  }

  /** A collapsed element names a vertex twice. */
  private static List<Integer> sorted(int[] vertices) {
    return Arrays.stream(vertices).sorted().distinct().boxed().toList();
  }
}

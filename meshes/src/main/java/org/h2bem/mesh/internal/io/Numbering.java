package org.h2bem.mesh.internal.io;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.mesh.internal.IntList;

/**
 * How a format lists the nodes of an element of higher order: the corners, the nodes of each edge,
 * and then those inside each face, if it has them.
 */
enum Numbering {
  GMSH(
      "01 12 20 30 32 31/021 013 032 312",
      "01 03 04 12 15 23 26 37 45 47 56 67/0321 0154 0473 1265 2376 4567",
      "01 02 03 12 14 25 34 35 45/021 345 0143 0352 1254",
      "01 03 04 12 14 23 24 34/014 304 124 234 0321"),
  VTK(
      "01 12 20 03 13 23/",
      "01 12 23 30 45 56 67 74 04 15 26 37/0473 1265 0154 3267 0321 4567",
      "01 12 20 34 45 53 03 14 25/0143 1254 2035",
      "01 12 23 30 04 14 24 34/0321"),
  NASTRAN(
      "01 12 20 03 13 23/",
      "01 12 23 30 04 15 26 37 45 56 67 74/",
      "01 12 20 03 14 25 34 45 53/",
      "01 12 23 30 04 14 24 34/");

  /**
   * For the tetrahedron, the hexahedron, the prism and the pyramid: their edges, a slash, and their
   * faces.
   */
  private final String tables;

  /** The nodes of a face in Gmsh's numbering. */
  record Face(int corners, int order, int[] nodes) {}

  Numbering(String tetrahedron, String hexahedron, String prism, String pyramid) {
    tables = String.join("/", tetrahedron, hexahedron, prism, pyramid);
  }

  /** The element itself if it is a surface, and otherwise its faces. */
  List<Face> faces(Cell shape, int order, int[] nodes) {
    if (!shape.isVolume()) {
      return List.of(new Face(shape.corners(), order, nodes));
    }
    String[] all = tables.split("/", -1);
    int table = 2 * (shape.ordinal() - Cell.TETRAHEDRON.ordinal());
    List<String> edges = List.of(all[table].split(" ", -1));
    int next = shape.corners() + (order - 1) * edges.size();
    Map<Integer, Face> faces = new LinkedHashMap<>();
    for (String face : shape.faceCorners()) {
      faces.put(mask(face), rim(face, order, nodes, shape.corners(), edges));
    }
    for (String face : all[table + 1].split(" ", -1)) {
      int inner = face.length() == 3 ? (order - 1) * (order - 2) / 2 : (order - 1) * (order - 1);
      if (!face.isEmpty() && inner > 0 && next + inner <= nodes.length) {
        int[] rim = rim(face, order, nodes, shape.corners(), edges).nodes;
        faces.put(
            mask(face),
            new Face(
                face.length(),
                order,
                IntStream.concat(Arrays.stream(rim), Arrays.stream(nodes, next, next + inner))
                    .toArray()));
        next += inner;
      }
    }
    return List.copyOf(faces.values());
  }

  private static int mask(String face) {
    return face.chars().map(digit -> 1 << (digit - '0')).sum();
  }

  private static Face rim(String face, int order, int[] nodes, int corners, List<String> edges) {
    IntList rim = new IntList();
    face.chars().forEach(digit -> rim.add(nodes[digit - '0']));
    for (int k = 0; k < face.length(); k++) {
      char from = face.charAt(k);
      char to = face.charAt((k + 1) % face.length());
      int forward = edges.indexOf("" + from + to);
      int first = corners + (order - 1) * Math.max(forward, edges.indexOf("" + to + from));
      for (int i = 0; i < order - 1; i++) {
        rim.add(nodes[first + (forward >= 0 ? i : order - 2 - i)]);
      }
    }
    return new Face(face.length(), order, rim.toArray());
  }
}

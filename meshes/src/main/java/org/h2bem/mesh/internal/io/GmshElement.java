package org.h2bem.mesh.internal.io;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The shapes of Gmsh's elements. The corners are always the first nodes. */
enum GmshElement {
  POINT_OR_LINE(0, "", "15:1 1:2 8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11"),
  TRIANGLE(3, "", "2:3 9:6 20:9 21:10 22:12 23:15 24:15 25:21 42:28 43:36 44:45 45:55 46:66"),
  QUADRANGLE(4, "", "3:4 16:8 10:9 36:16 37:25 38:36 39:12 40:16 41:20"),
  TETRAHEDRON(
      4, "021 013 032 123", "4:4 11:10 29:20 30:35 31:56 71:84 72:120 73:165 74:220 75:286"),
  HEXAHEDRON(8, "0321 4567 0154 1265 2376 3047", "5:8 17:20 12:27 92:64 93:125"),
  PRISM(6, "021 345 0143 1254 2035", "6:6 18:15 13:18 90:40 91:75"),
  PYRAMID(5, "0321 014 124 234 304", "7:5 19:13 14:14 118:30 119:55");

  private static final Map<Long, Type> TYPES = new HashMap<>();

  static {
    for (GmshElement shape : values()) {
      for (String pair : shape.types.split(" ", -1)) {
        String[] numbers = pair.split(":", -1);
        TYPES.put(Long.valueOf(numbers[0]), new Type(shape, Integer.parseInt(numbers[1])));
      }
    }
  }

  private final int corners;

  /** For a volume: the corners of each face, seen from outside. */
  private final String faces;

  /** Gmsh's type numbers, each with its number of nodes. */
  private final String types;

  /** A shape of some order. */
  record Type(GmshElement shape, int nodes) {}

  GmshElement(int corners, String faces, String types) {
    this.corners = corners;
    this.faces = faces;
    this.types = types;
  }

  static Optional<Type> type(long number) {
    return Optional.ofNullable(TYPES.get(number));
  }

  int corners() {
    return corners;
  }

  boolean isVolume() {
    return !faces.isEmpty();
  }

  /** The faces of a volume element with these vertices. */
  List<int[]> faces(int[] vertices) {
    return Arrays.stream(faces.split(" ", -1))
        .map(face -> face.chars().map(digit -> vertices[digit - '0']).toArray())
        .toList();
  }
}

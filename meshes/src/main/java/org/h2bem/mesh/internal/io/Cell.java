package org.h2bem.mesh.internal.io;

import java.util.List;

/** The shapes of finite elements. Gmsh, VTK and Nastran all list the corners first. */
enum Cell {
  /** Points, lines, and whatever else has no surface. */
  NONE(0, ""),
  TRIANGLE(3, ""),
  QUADRANGLE(4, ""),
  TETRAHEDRON(4, "021 013 032 123"),
  HEXAHEDRON(8, "0321 4567 0154 1265 2376 3047"),
  PRISM(6, "021 345 0143 1254 2035"),
  PYRAMID(5, "0321 014 124 234 304");

  private final int corners;

  /** For a volume: the corners of each face, seen from outside. */
  private final String faces;

  Cell(int corners, String faces) {
    this.corners = corners;
    this.faces = faces;
  }

  int corners() {
    return corners;
  }

  boolean isVolume() {
    return !faces.isEmpty();
  }

  /** For a volume: each face as the digits of its corners. */
  List<String> faceCorners() {
    return List.of(faces.split(" ", -1));
  }

  int edges() {
    return isVolume() ? corners + faceCorners().size() - 2 : corners;
  }

  /** The faces of a volume element with these vertices. */
  List<int[]> faces(int[] vertices) {
    return faceCorners().stream()
        .map(face -> face.chars().map(digit -> vertices[digit - '0']).toArray())
        .toList();
  }
}

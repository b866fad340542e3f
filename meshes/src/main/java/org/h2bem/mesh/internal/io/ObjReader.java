package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.IntList;
import org.h2bem.mesh.internal.Soup;

/** Wavefront OBJ: vertices and faces. Objects become parts; all else is passed over. */
final class ObjReader {
  private static final Set<String> IGNORED =
      Set.of(
          "vt",
          "vn",
          "vp",
          "o",
          "g",
          "s",
          "l",
          "p",
          "mg",
          "mtllib",
          "usemtl",
          "maplib",
          "usemap",
          "bevel",
          "c_interp",
          "d_interp",
          "lod",
          "shadow_obj",
          "trace_obj");

  /** A face that uses a vertex further down in the file. */
  private record Early(int[] face, String part, String place) {}

  private ObjReader() {}

  static boolean isKeyword(String word) {
    return word.equals("v") || word.equals("f") || IGNORED.contains(word);
  }

  static Soup read(Source source) throws MeshFormatException {
    Soup soup = new Soup();
    List<Early> early = new ArrayList<>();
    String part = "";
    while (source.hasWord()) {
      String keyword = source.word("a keyword");
      if (keyword.equals("v")) {
        source.onLine("x").readVertex(soup);
      } else if (keyword.equals("o")) {
        part = source.restOfLine().strip();
        soup.startPart(part);
        continue;
      } else if (keyword.equals("f")) {
        int[] face = readFace(source, soup.vertexCount());
        if (Arrays.stream(face).allMatch(vertex -> vertex < soup.vertexCount())) {
          soup.addFace(face);
        } else {
          early.add(new Early(face, part, source.place()));
        }
      } else if (!IGNORED.contains(keyword)) {
        throw source.unexpected("an OBJ keyword for polygons, such as v or f", keyword);
      }
      while (source.hasWordOnLine()) {
        source.word("the rest of the line");
      }
    }
    for (Early face : early) {
      int largest = Arrays.stream(face.face).max().orElseThrow();
      if (largest >= soup.vertexCount()) {
        throw new MeshFormatException(
            face.place
                + ": a face uses vertex "
                + (largest + 1)
                + ", but the vertices are 1 to "
                + soup.vertexCount());
      }
      soup.startPart(face.part);
      soup.addFace(face.face);
    }
    return soup;
  }

  /** Corners are v, v/vt, v//vn or v/vt/vn; a negative v counts back from the latest vertex. */
  private static int[] readFace(Source source, int vertices) throws MeshFormatException {
    IntList face = new IntList();
    while (source.hasWordOnLine() && face.size() <= Source.MAX_CORNERS) {
      long index = source.integer(source.word("a corner").split("/", -1)[0], "a vertex number");
      if (index == 0 || index < -vertices || index > Integer.MAX_VALUE) {
        throw source.fault(
            "a face uses vertex " + index + ", but the vertices so far are 1 to " + vertices);
      }
      face.add((int) (index < 0 ? vertices + index : index - 1));
    }
    source.corners(face.size());
    return face.toArray();
  }
}

package org.h2bem.mesh.internal.io;

import java.util.regex.Pattern;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;

/**
 * Geomview's OFF in three dimensions, with or without its keyword. Colours and normals are passed
 * over.
 */
final class OffReader {
  /** Some exporters run the first count into the keyword. */
  private static final Pattern HEADER = Pattern.compile("(?:st|[cn]){0,3}off(\\d*)");

  private OffReader() {}

  static boolean isHeader(String word) {
    return HEADER.matcher(word).matches();
  }

  static Soup read(Source source) throws MeshFormatException {
    String attached = HEADER.matcher(source.word("OFF")).replaceFirst("$1");
    String wanted = "the number of vertices";
    if (attached.isEmpty() && source.peek().equals("binary")) {
      throw source.fault("binary OFF is not read; save it as text");
    }
    int vertices =
        source.count(
            source.integer(attached.isEmpty() ? source.word(wanted) : attached, wanted),
            "vertices");
    int faces = source.count(source.integer("the number of faces"), "faces");
    source.skipLine();
    Soup soup = new Soup();
    for (int v = 0; v < vertices; v++) {
      source.readVertex(soup);
      source.skipLine();
    }
    for (int f = 0; f < faces; f++) {
      int[] face = new int[source.corners(source.integer("the number of corners"))];
      for (int k = 0; k < face.length; k++) {
        face[k] = source.vertex(source.onLine("a corner").integer("a corner"), vertices);
      }
      soup.addFace(face);
      source.skipLine();
    }
    if (source.hasWord()) {
      throw source.fault("the file goes on after the " + faces + " faces that it announces");
    }
    return soup;
  }
}

package org.h2bem.mesh.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;

/** STL, text and binary. The stored normals are ignored: the order of the corners counts. */
final class StlReader {
  private static final int HEADER = 80;
  private static final int RECORD = 50;

  private StlReader() {}

  /**
   * Many binary files start with "solid" too, but only they have the size that their count gives.
   */
  static boolean hasBinarySize(byte[] bytes) {
    return bytes.length >= HEADER + 4
        && bytes.length
            == HEADER
                + 4
                + RECORD
                    * Integer.toUnsignedLong(
                        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(HEADER));
  }

  static Soup readBinary(Source source, int length) throws MeshFormatException {
    source.startBinary(ByteOrder.LITTLE_ENDIAN);
    source.take(HEADER);
    long count = Integer.toUnsignedLong(source.take(4).getInt());
    int present = (length - HEADER - 4) / RECORD;
    if (count != present) {
      throw source.fault(
          "binary STL announces "
              + count
              + " triangles but holds "
              + present
              + "; it is truncated or no STL file");
    }
    Soup soup = new Soup();
    for (int t = 0; t < count; t++) {
      source.take(12);
      for (int k = 0; k < 3; k++) {
        ByteBuffer corner = source.take(12);
        soup.addVertex(
            source.finite(corner.getFloat()),
            source.finite(corner.getFloat()),
            source.finite(corner.getFloat()));
      }
      soup.addFace(3 * t, 3 * t + 1, 3 * t + 2);
      source.take(2);
    }
    return soup.withCornersByPosition();
  }

  static Soup readText(Source source) throws MeshFormatException {
    Soup soup = new Soup();
    Set<String> names = new HashSet<>();
    while (source.hasWord()) {
      if (!source.peek().startsWith("solid")) {
        source.expect("solid");
      }
      // Exporters often give all their solids one name.
      String name = source.restOfLine().substring("solid".length()).strip();
      name =
          name.isEmpty() || names.contains(name)
              ? (name + " solid " + (names.size() + 1)).strip()
              : name;
      names.add(name);
      soup.startPart(name);
      while (!source.peek().startsWith("endsolid") && !source.peek().equals("end")) {
        readFacet(source, soup);
      }
      source.skipLine();
    }
    if (names.size() == 1) {
      soup.letComponentsOverruleTheName();
    }
    return soup.withCornersByPosition();
  }

  private static void readFacet(Source source, Soup soup) throws MeshFormatException {
    source.expect("facet");
    for (int k = 0; k < 4 && !source.peek().equals("outer"); k++) {
      source.word("the normal");
    }
    source.expect("outer");
    source.expect("loop");
    int first = soup.vertexCount();
    while (!source.peek().equals("endloop")) {
      source.expect("vertex");
      source.onLine("x").readVertex(soup);
    }
    source.corners(soup.vertexCount() - first);
    soup.addFace(IntStream.range(first, soup.vertexCount()).toArray());
    source.expect("endloop");
    source.expect("endfacet");
  }
}

package org.h2bem.mesh.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;

/**
 * Gmsh's MSH 2 and 4.1, as text or binary. Without surface elements, the volume's boundary is
 * taken.
 */
final class GmshReader {
  private final Source source;
  private final Soup soup = new Soup();
  private final Map<Long, Integer> vertexOfTag = new HashMap<>();
  private final List<Volume> volumes = new ArrayList<>();
  private boolean binary;
  private boolean version4;
  private int sizeBytes;
  private boolean higherOrder;

  private record Volume(GmshElement shape, int[] vertices) {}

  private GmshReader(Source source) {
    this.source = source;
  }

  static Soup read(Source source, Consumer<String> notices) throws MeshFormatException {
    GmshReader reader = new GmshReader(source);
    while (source.hasWord()) {
      reader.readSection();
    }
    if (reader.higherOrder) {
      notices.accept("elements of higher order are taken by their corners, as flat ones");
    }
    if (reader.soup.triangleCount() == 0 && !reader.volumes.isEmpty()) {
      notices.accept(
          "no surface elements: took the boundary of "
              + reader.volumes.size()
              + " volume elements");
      reader.addBoundary();
    }
    return reader.soup;
  }

  private void readSection() throws MeshFormatException {
    String name = source.word("a section");
    boolean needsFormat = name.equals("$nodes") || name.equals("$elements") || name.equals("$nod");
    if (!name.startsWith("$") || (needsFormat && sizeBytes == 0)) {
      throw source.unexpected(sizeBytes == 0 ? "$MeshFormat" : "a section such as $Nodes", name);
    }
    source.skipLine();
    String end = "$end" + name.substring(1);
    switch (name) {
      case "$meshformat" -> readFormat();
      case "$nodes" -> readNodes();
      case "$elements" -> readElements();
      default -> {
        source.skipPast(end);
        return;
      }
    }
    source.expect(end);
  }

  private void readFormat() throws MeshFormatException {
    double version = source.number("the version");
    version4 = version == 4.1;
    if (!version4 && (int) version != 2) {
      throw source.fault(
          "MSH version " + version + " is not read; save it as 2.2 or 4.1 (gmsh -format msh41)");
    }
    binary = source.integer("the file type") == 1;
    long size = source.integer("the data size");
    if (size != 8 && !(size == 4 && version4)) {
      throw source.fault("the data size is " + size + "; it should be 8");
    }
    sizeBytes = (int) size;
    source.skipLine();
    if (binary) {
      source.startBinary(ByteOrder.LITTLE_ENDIAN);
      source.startBinary(
          source.take(4).getInt() == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    }
  }

  private void readNodes() throws MeshFormatException {
    if (!version4) {
      for (int count = countLine("nodes"); count > 0; count--) {
        addTag(integer("a node tag"), soup.vertexCount());
        readVertex(0);
      }
      return;
    }
    for (int blocks = blockCount(); blocks > 0; blocks--) {
      long dimension = integer("a dimension");
      integer("an entity tag");
      boolean parametric = integer("0 or 1") != 0;
      int count = source.count(size("the number of nodes"), "nodes");
      for (int i = 0; i < count; i++) {
        addTag(size("a node tag"), soup.vertexCount() + i);
      }
      for (int i = 0; i < count; i++) {
        readVertex(parametric ? dimension : 0);
      }
    }
  }

  private void addTag(long tag, int vertex) throws MeshFormatException {
    if (vertexOfTag.put(tag, vertex) != null) {
      throw source.fault("node " + tag + " is defined twice");
    }
  }

  private void readVertex(long parameters) throws MeshFormatException {
    if (binary) {
      ByteBuffer xyz = source.take(24 + 8 * Math.max(0, parameters));
      soup.addVertex(
          source.finite(xyz.getDouble()),
          source.finite(xyz.getDouble()),
          source.finite(xyz.getDouble()));
    } else {
      source.readVertex(soup);
      source.skipLine();
    }
  }

  private void readElements() throws MeshFormatException {
    if (version4) {
      for (int blocks = blockCount(); blocks > 0; blocks--) {
        integer("a dimension");
        integer("an entity tag");
        GmshElement.Type type = type();
        for (int count = source.count(size("the number of elements"), "elements");
            count > 0;
            count--) {
          readElement(type, 1);
        }
      }
      return;
    }
    for (int left = countLine("elements"); left > 0; ) {
      if (!binary) {
        integer("an element tag");
      }
      GmshElement.Type type = type();
      int run = binary ? source.count(integer("the number of elements"), "elements") : 1;
      int tags = source.count(integer("the number of tags"), "tags");
      for (; run > 0; run--, left--) {
        readElement(type, binary ? tags + 1 : tags);
      }
    }
  }

  private GmshElement.Type type() throws MeshFormatException {
    long number = integer("an element type");
    return GmshElement.type(number)
        .orElseThrow(() -> source.fault("the element type " + number + " is unknown"));
  }

  private void readElement(GmshElement.Type type, int leadingTags) throws MeshFormatException {
    for (int k = 0; k < leadingTags; k++) {
      size("a tag");
    }
    int[] vertices = new int[type.shape().corners()];
    for (int k = 0; k < type.nodes(); k++) {
      if (!binary) {
        source.onLine("a node tag");
      }
      long tag = size("a node tag");
      Integer vertex = vertexOfTag.get(tag);
      if (vertex == null) {
        throw source.fault("an element uses node " + tag + ", which is not defined");
      }
      if (k < vertices.length) {
        vertices[k] = vertex;
      }
    }
    if (!binary) {
      source.endLine();
    }
    higherOrder |= vertices.length > 0 && type.nodes() > vertices.length;
    if (type.shape().isVolume()) {
      volumes.add(new Volume(type.shape(), vertices));
    } else if (vertices.length > 0) {
      soup.addFace(vertices);
    }
  }

  /** The faces that belong to one volume element only. MSH 2 repeats an element for each group. */
  private void addBoundary() {
    Set<List<Integer>> seen = new HashSet<>();
    Map<List<Integer>, int[]> single = new LinkedHashMap<>();
    for (Volume volume : volumes) {
      if (seen.add(sorted(volume.vertices))) {
        for (int[] face : volume.shape.faces(volume.vertices)) {
          if (single.remove(sorted(face)) == null) {
            single.put(sorted(face), face);
          }
        }
      }
    }
    single.values().forEach(soup::addFace);
  }

  private static List<Integer> sorted(int[] vertices) {
    return Arrays.stream(vertices).sorted().boxed().toList();
  }

  /** Version 2 gives counts as text, also in a binary file. */
  private int countLine(String items) throws MeshFormatException {
    int count = source.count(source.integer("the number of " + items), items);
    source.skipLine();
    return count;
  }

  /** Version 4 starts a section with the number of blocks, of items, and the range of the tags. */
  private int blockCount() throws MeshFormatException {
    int blocks = source.count(size("the number of blocks"), "blocks");
    source.count(size("the number of items"), "items");
    size("the first tag");
    size("the last tag");
    return blocks;
  }

  private long integer(String wanted) throws MeshFormatException {
    return binary ? source.take(4).getInt() : source.integer(wanted);
  }

  private long size(String wanted) throws MeshFormatException {
    return binary && version4 && sizeBytes == 8 ? source.take(8).getLong() : integer(wanted);
  }
}

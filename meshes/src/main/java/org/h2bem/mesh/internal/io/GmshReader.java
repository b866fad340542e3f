package org.h2bem.mesh.internal.io;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;
import org.h2bem.mesh.internal.io.GmshValues.Version;
import org.jspecify.annotations.Nullable;

/** Gmsh's MSH 2, 4.0 and 4.1, as text or binary. Physical groups become parts. */
final class GmshReader {
  private final Source source;
  private final GmshValues in;
  private final Soup soup = new Soup();
  private final GroupedElements elements = new GroupedElements();
  private final GmshGroups groups;
  private final Map<Long, Integer> vertexOfTag = new HashMap<>();

  private GmshReader(GmshValues in, EntityNames names) {
    groups = new GmshGroups(names);
    this.in = in;
    source = in.source();
  }

  static Soup read(Source source, Set<String> regions, Consumer<String> notices)
      throws MeshFormatException {
    return read(source, regions, null, notices);
  }

  /**
   * For a CAD model, which comes with names for its entities, the faces around physical volumes
   * take their names.
   */
  static Soup read(
      Source source, Set<String> regions, @Nullable EntityNames model, Consumer<String> notices)
      throws MeshFormatException {
    for (String name = source.word("$MeshFormat");
        !name.equals("$meshformat");
        name = source.word("$MeshFormat")) {
      if (!name.startsWith("$") || name.startsWith("$nod") || name.equals("$elements")) {
        throw source.unexpected("$MeshFormat", name);
      }
      source.skipPast("$end" + name.substring(1));
    }
    GmshReader reader =
        new GmshReader(GmshValues.read(source), model == null ? EntityNames.NONE : model);
    source.expect("$endmeshformat");
    while (source.hasWord()) {
      reader.readSection();
    }
    return (model == null
            ? reader.elements
            : reader.elements.bySolids(regions, reader.groups.hasGroups(), notices))
        .into(reader.soup, regions, notices);
  }

  private void readSection() throws MeshFormatException {
    String name = source.word("a section");
    if (!name.startsWith("$")) {
      throw source.unexpected("a section such as $Nodes", name);
    }
    source.skipLine();
    String end = "$end" + name.substring(1);
    boolean old = in.version() == Version.V2;
    if (name.equals("$physicalnames")) {
      groups.readNames(source);
    } else if (!old && (name.equals("$entities") || name.equals("$partitionedentities"))) {
      groups.readEntities(in, !name.equals("$entities"));
    } else if (old && (name.equals("$nodes") || name.equals("$parametricnodes"))) {
      readNodeList(!name.equals("$nodes"));
    } else if (old && name.equals("$elements")) {
      readElementList();
    } else if (name.equals("$nodes")) {
      for (int blocks = blockCount(); blocks > 0; blocks--) {
        readNodeBlock();
      }
    } else if (name.equals("$elements")) {
      for (int blocks = blockCount(); blocks > 0; blocks--) {
        readElementBlock();
      }
    } else {
      source.skipPast(end);
      return;
    }
    source.expect(end);
  }

  private void readNodeList(boolean parametric) throws MeshFormatException {
    for (int count = countLine("nodes"); count > 0; count--) {
      addTag(soup.vertexCount());
      readVertex(0);
      if (parametric && in.binary()) {
        long dimension = in.integer("a dimension");
        in.integer("an entity tag");
        in.skipReals(dimension < 3 ? dimension : 0);
      }
    }
  }

  private void readNodeBlock() throws MeshFormatException {
    long dimension = entity()[0];
    long parameters = in.integer("0 or 1") != 0 ? dimension : 0;
    int count = in.count("nodes");
    for (int i = 0; i < count && in.version() == Version.V41; i++) {
      addTag(soup.vertexCount() + i);
    }
    for (int i = 0; i < count; i++) {
      if (in.version() == Version.V40) {
        addTag(soup.vertexCount());
      }
      readVertex(parameters);
    }
  }

  /** The dimension and the tag of a block's entity. Version 4.0 has them the other way round. */
  private long[] entity() throws MeshFormatException {
    long first = in.integer("an entity");
    long second = in.integer("an entity");
    return in.version() == Version.V41 ? new long[] {first, second} : new long[] {second, first};
  }

  private void addTag(int vertex) throws MeshFormatException {
    long tag = in.tag("a node tag");
    if (vertexOfTag.put(tag, vertex) != null) {
      throw source.fault("node " + tag + " is defined twice");
    }
  }

  private void readVertex(long parameters) throws MeshFormatException {
    if (in.binary()) {
      ByteBuffer xyz = source.take(24);
      soup.addVertex(
          source.finite(xyz.getDouble()),
          source.finite(xyz.getDouble()),
          source.finite(xyz.getDouble()));
      in.skipReals(parameters);
    } else {
      source.readVertex(soup);
      source.skipLine();
    }
  }

  private void readElementBlock() throws MeshFormatException {
    long[] entity = entity();
    GmshType type = GmshType.of(in.integer("an element type"), source);
    Cell shape = groups.isInterface(entity[0], entity[1]) ? Cell.NONE : type.shape();
    List<String> volumes = groups.volumesBehind(entity[0], entity[1]);
    List<String> parts = groups.ofEntity(entity[0], entity[1]);
    for (int count = in.count("elements"); count > 0; count--) {
      in.tag("an element tag");
      elements.add(shape, type.order(), readNodesOf(type), parts, volumes, entity[1]);
    }
  }

  private void readElementList() throws MeshFormatException {
    for (int left = countLine("elements"); left > 0; ) {
      if (!in.binary()) {
        in.tag("an element tag");
      }
      GmshType type = GmshType.of(in.integer("an element type"), source);
      int run = in.binary() ? in.count("elements") : 1;
      int tags = in.count("tags");
      for (; run > 0; run--, left--) {
        if (in.binary()) {
          in.tag("an element tag");
        }
        long group = tags > 0 ? in.integer("a tag") : 0;
        for (int k = 1; k < tags; k++) {
          in.integer("a tag");
        }
        elements.add(
            type.shape(),
            type.order(),
            readNodesOf(type),
            groups.named(type.shape().isVolume() ? 3 : 2, group),
            List.of(),
            0);
      }
    }
  }

  private int[] readNodesOf(GmshType type) throws MeshFormatException {
    int[] vertices = new int[type.nodes()];
    for (int k = 0; k < vertices.length; k++) {
      if (!in.binary()) {
        source.onLine("a node tag");
      }
      long tag = in.tag("a node tag");
      Integer vertex = vertexOfTag.get(tag);
      if (vertex == null) {
        throw source.fault("an element uses node " + tag + ", which is not defined");
      }
      vertices[k] = vertex;
    }
    if (!in.binary()) {
      source.endLine();
    }
    return vertices;
  }

  /** Version 2 gives counts as text, also in a binary file. */
  private int countLine(String items) throws MeshFormatException {
    int count = source.count(source.integer("the number of " + items), items);
    source.skipLine();
    return count;
  }

  /**
   * Version 4 starts a section with the number of blocks and of items; 4.1 adds the tags' range.
   */
  private int blockCount() throws MeshFormatException {
    int blocks = in.count("blocks");
    in.count("items");
    if (in.version() == Version.V41) {
      in.size("the first tag");
      in.size("the last tag");
    }
    return blocks;
  }
}

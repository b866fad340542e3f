package org.h2bem.mesh.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.h2bem.mesh.MeshFormatException;
import org.joml.Vector3d;

/** The numbers of a Gmsh file, in the encoding that its $MeshFormat announces. */
record GmshValues(Source source, Version version, boolean binary, int sizeBytes) {
  /** The three layouts. */
  enum Version {
    V2,
    V40,
    V41
  }

  /** Reads the content of $MeshFormat. */
  static GmshValues read(Source source) throws MeshFormatException {
    double number = source.number("the version");
    if (number != 4.1 && number != 4 && (int) number != 2) {
      throw source.fault(
          "MSH version " + number + " is not read; save it as 2.2 or 4.1 (gmsh -format msh41)");
    }
    Version version = number == 4.1 ? Version.V41 : number == 4 ? Version.V40 : Version.V2;
    boolean binary = source.integer("the file type") == 1;
    long size = source.integer("the data size");
    if (size != 8 && !(size == 4 && version == Version.V41)) {
      throw source.fault("the data size is " + size + "; it should be 8");
    }
    source.skipLine();
    if (binary) {
      source.startBinary(ByteOrder.LITTLE_ENDIAN);
      source.startBinary(
          source.take(4).getInt() == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    }
    return new GmshValues(source, version, binary, (int) size);
  }

  long integer(String wanted) throws MeshFormatException {
    return binary ? source.take(4).getInt() : source.integer(wanted);
  }

  /** A size_t of version 4. */
  long size(String wanted) throws MeshFormatException {
    return binary && version != Version.V2 && sizeBytes == 8
        ? source.take(8).getLong()
        : integer(wanted);
  }

  int count(String items) throws MeshFormatException {
    return source.count(size("the number of " + items), items);
  }

  /** The number of a node or an element. */
  long tag(String wanted) throws MeshFormatException {
    return version == Version.V41 ? size(wanted) : integer(wanted);
  }

  /**
   * The diagonal of an entity's box, which may be infinite. 0 in a text file, where nothing needs
   * it.
   */
  double boxSize() throws MeshFormatException {
    if (!binary) {
      skipReals(6);
      return 0;
    }
    ByteBuffer box = source.take(48);
    return new Vector3d(box.getDouble(), box.getDouble(), box.getDouble())
        .distance(box.getDouble(), box.getDouble(), box.getDouble());
  }

  /** Passes over coordinates that are not needed. They may be infinite. */
  void skipReals(long count) throws MeshFormatException {
    for (long k = 0; k < count; k++) {
      if (binary) {
        source.take(8);
      } else {
        source.word("a coordinate");
      }
    }
  }
}

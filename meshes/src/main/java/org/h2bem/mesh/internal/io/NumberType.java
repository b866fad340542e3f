package org.h2bem.mesh.internal.io;

import org.h2bem.mesh.MeshFormatException;

/** The binary numbers of PLY and VTK, with the names that the two formats give them. */
enum NumberType {
  INT8("char signed_char"),
  UINT8("uchar unsigned_char"),
  INT16("short"),
  UINT16("ushort unsigned_short"),
  INT32("int vtkidtype"),
  UINT32("uint unsigned_int"),
  INT64("long"),
  UINT64("ulong unsigned_long"),
  FLOAT32("float"),
  FLOAT64("double");

  private final String aliases;

  NumberType(String aliases) {
    this.aliases = " " + aliases + " ";
  }

  static NumberType named(String word, Source source) throws MeshFormatException {
    for (NumberType type : values()) {
      if (type.aliases.contains(" " + word + " ")
          || word.replace("vtktype", "").equalsIgnoreCase(type.name())) {
        return type;
      }
    }
    throw source.unexpected("a type such as float or int", word);
  }

  double read(Source source) throws MeshFormatException {
    return switch (this) {
      case INT8 -> source.take(1).get();
      case UINT8 -> Byte.toUnsignedInt(source.take(1).get());
      case INT16 -> source.take(2).getShort();
      case UINT16 -> Short.toUnsignedInt(source.take(2).getShort());
      case INT32 -> source.take(4).getInt();
      case UINT32 -> (double) Integer.toUnsignedLong(source.take(4).getInt());
      case INT64, UINT64 -> (double) source.take(8).getLong();
      case FLOAT32 -> source.take(4).getFloat();
      case FLOAT64 -> source.take(8).getDouble();
    };
  }
}

package org.h2bem.mesh.internal.io;

import java.util.Map;

/** Names for the entities of a Gmsh file by their tags, which count as physical groups. */
public record EntityNames(Map<Long, String> volumes, Map<Long, String> surfaces) {
  public static final EntityNames NONE = new EntityNames(Map.of(), Map.of());
}

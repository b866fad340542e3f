package org.h2bem.mesh.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.h2bem.mesh.LengthUnit;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a mesh beyond its triangles and parts.
 *
 * @param joinedByRepair whether it has junctions that its file did not have
 * @param faceCount the faces in its file
 * @param faces the face of each triangle; empty without a file
 * @param curvature null if the triangles are the surface
 * @param regions by name, the triangles around a region; some may belong to other parts
 * @param model what can mesh the same surface again; null unless it comes from a CAD file
 * @param unit that of the coordinates; null if it is unknown
 */
public record Provenance(
    boolean joinedByRepair,
    int faceCount,
    int[] faces,
    @Nullable Curvature curvature,
    Map<String, BitSet> regions,
    @Nullable CadModel model,
    @Nullable LengthUnit unit) {
  public static final Provenance NONE =
      new Provenance(false, 0, new int[0], null, Map.of(), null, null);

  public Provenance joined() {
    return new Provenance(true, faceCount, faces, curvature, regions, model, unit);
  }

  public Provenance in(@Nullable LengthUnit other) {
    return new Provenance(joinedByRepair, faceCount, faces, curvature, regions, model, other);
  }

  public Provenance from(@Nullable CadModel other) {
    return new Provenance(joinedByRepair, faceCount, faces, curvature, regions, other, unit);
  }

  public Provenance with(@Nullable Curvature other) {
    return new Provenance(joinedByRepair, faceCount, faces, other, regions, model, unit);
  }

  /** For triangles that each lie in one of these. */
  public Provenance inherited(int[] parents) {
    Map<String, BitSet> finer = new TreeMap<>();
    regions.forEach(
        (name, around) ->
            finer.put(
                name,
                IntStream.range(0, parents.length)
                    .filter(t -> around.get(parents[t]))
                    .collect(BitSet::new, BitSet::set, BitSet::or)));
    Curvature surface = curvature;
    return new Provenance(
        joinedByRepair,
        faceCount,
        faces.length == 0 ? faces : Arrays.stream(parents).map(t -> faces[t]).toArray(),
        surface == null ? null : new Curvature.Inherited(surface, parents),
        finer,
        model,
        unit);
  }
}

package org.h2bem.bem;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.h2bem.bem.internal.geometry.StoredSurface;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.Provenance;
import org.jspecify.annotations.Nullable;

/**
 * What a mesh knows beyond its triangles and parts, as plain numbers for any serialiser. Its curved
 * surface then needs neither its file nor its map. Stored files rely on the names of the
 * components.
 *
 * @param joined whether repair has made junctions
 * @param faceCount the faces in its file
 * @param faces for each triangle, its face; empty without a file
 * @param regions the triangles around each, as bits
 * @param curved null for flat triangles
 * @param unit null if none is known
 */
public record MeshSnapshot(
    boolean joined,
    int faceCount,
    int[] faces,
    Map<String, long[]> regions,
    @Nullable StoredSurface curved,
    @Nullable LengthUnit unit) {
  /** That of a mesh. */
  public static MeshSnapshot of(Mesh mesh) {
    Provenance history = mesh.provenance();
    Map<String, long[]> regions = new TreeMap<>();
    history.regions().forEach((name, triangles) -> regions.put(name, triangles.toLongArray()));
    return new MeshSnapshot(
        history.joinedByRepair(),
        history.faceCount(),
        history.faces(),
        regions,
        Surfaces.isCurved(mesh) ? StoredSurface.of(mesh) : null,
        history.unit());
  }

  /** The mesh again, from its triangles and parts. */
  public Mesh restored(Mesh triangles) {
    Map<String, BitSet> around = new TreeMap<>();
    regions.forEach((name, bits) -> around.put(name, BitSet.valueOf(bits)));
    return triangles.with(new Provenance(joined, faceCount, faces, curved, around, null, unit));
  }
}

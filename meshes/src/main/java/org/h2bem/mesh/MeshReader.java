package org.h2bem.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.h2bem.mesh.internal.Facets;
import org.h2bem.mesh.internal.Repair;
import org.h2bem.mesh.internal.Soup;
import org.h2bem.mesh.internal.cad.CadFile;
import org.h2bem.mesh.internal.io.MeshFiles;
import org.jspecify.annotations.Nullable;

/**
 * Reads Gmsh, STL, OBJ, OFF, PLY, legacy VTK, Nastran bulk data and WAMIT's GDF. Files that end in
 * .step, .stp, .iges, .igs, .brep or .geo are meshed by the gmsh on the PATH; a .geo file is a
 * program, which that runs. Immutable.
 */
public final class MeshReader {
  /** The share of the time that the text takes, before the repair. */
  private static final double PARSING_SHARE = 0.6;

  private final boolean repair;
  private final Set<String> regions;
  private final @Nullable LengthUnit unit;
  private final Consumer<String> notices;
  private final DoubleConsumer progress;

  private MeshReader(
      boolean repair,
      Consumer<String> notices,
      DoubleConsumer progress,
      Set<String> regions,
      @Nullable LengthUnit unit) {
    this.regions = regions;
    this.unit = unit;
    this.repair = repair;
    this.notices = notices;
    this.progress = progress;
  }

  /** A reader that repairs, and tells what it changed to the {@link System.Logger} "org.h2bem". */
  public static MeshReader standard() {
    return new MeshReader(
        true,
        notice -> System.getLogger("org.h2bem").log(System.Logger.Level.INFO, notice),
        fraction -> {},
        Set.of(),
        null);
  }

  /** Takes a mesh as it is written. Polygons are still split, but nothing is dropped or turned. */
  public MeshReader withoutRepair() {
    return new MeshReader(false, notices, progress, regions, unit);
  }

  /** Tells, one line each, what was changed and whether surfaces cross. */
  public MeshReader withNotices(Consumer<String> listener) {
    return new MeshReader(repair, listener, progress, regions, unit);
  }

  /**
   * Takes these parts, or physical volumes of a Gmsh file, as regions such as dielectrics. A face
   * that a region shares with another part belongs to that part, and still closes the region.
   */
  public MeshReader withRegions(Set<String> names) {
    return new MeshReader(repair, notices, progress, Set.copyOf(names), unit);
  }

  /**
   * Converts a STEP or IGES file from its own unit to this one. Other files have none, and are
   * taken to be in it.
   */
  public MeshReader withUnit(LengthUnit wanted) {
    return new MeshReader(repair, notices, progress, regions, wanted);
  }

  /** Tells the share of the work that is done, from 0 to 1. */
  public MeshReader withProgress(DoubleConsumer listener) {
    return new MeshReader(repair, notices, listener, regions, unit);
  }

  /**
   * The mesh in a file, whose format is recognised by its content.
   *
   * @throws MeshFormatException if the file is missing, damaged or no mesh
   */
  public Mesh read(Path file) throws IOException {
    progress.accept(0);
    BiFunction<Soup, Consumer<String>, Optional<Mesh>> finish =
        (soup, told) -> repair ? Repair.of(soup, told) : soup.asWritten();
    Mesh mesh =
        CadFile.isNamed(file)
            ? new CadFile(file, regions, unit, finish).plain(notices)
            : finish
                .apply(
                    MeshFiles.read(
                        file,
                        regions,
                        notices,
                        fraction -> progress.accept(PARSING_SHARE * fraction)),
                    notices)
                .map(read -> read.with(read.provenance().in(unit)))
                .orElseThrow(
                    () -> new MeshFormatException(file + ": it holds no triangle with an area"));
    progress.accept((1 + PARSING_SHARE) / 2);
    long crossings = mesh.crossingPairs();
    if (crossings > 0 && Facets.of(mesh).crossings() > 0) {
      notices.accept(
          "the surface crosses itself: "
              + crossings
              + " pairs of triangles pass through each other");
    }
    progress.accept(1);
    return mesh;
  }
}

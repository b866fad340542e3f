package org.h2bem.mesh.internal.cad;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.CadModel;
import org.h2bem.mesh.internal.Facets;
import org.h2bem.mesh.internal.Folds;
import org.h2bem.mesh.internal.Soup;
import org.h2bem.mesh.internal.Straightened;
import org.h2bem.mesh.internal.io.EntityNames;
import org.h2bem.mesh.internal.io.MeshFiles;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** A STEP, IGES, BREP or .geo file, which Gmsh meshes until the mesh is valid. */
public final class CadFile implements CadModel {
  /** Without an accuracy: enough for the degrees up to about 3. */
  private static final int PLAIN_ORDER = 6;

  private static final double PLAIN_ERROR = 2e-3;

  /**
   * A flat triangle of the size h at a sharp tip costs about this times (h/R)^1.5, on a body of the
   * radius R.
   */
  private static final double TIP_ERROR = 0.1;

  /** The edges to a full turn, in the order in which they are tried. */
  private static final int[] PER_TURN = {Sizes.LEAST_PER_TURN, 10, 14, 20, 28};

  /** The most meshes for one choice of sizes. Each about halves the triangles at a fault. */
  private static final int ROUNDS = 12;

  /** Saves a mesh that a script has brought, before Gmsh raises its order and so distorts it. */
  private static final String OUTPUT =
      """
      Mesh.Format = 1; Mesh.MshFileVersion = 4.1; Mesh.Binary = 1; Mesh.SaveAll = 1;
      Mesh.SaveParametric = 0; Mesh.NbPartitions = 0;
      h2bemFaces() = Surface{:};
      Printf("h2bem faces %g", #h2bemFaces());
      If (Mesh.NbTriangles + Mesh.NbQuadrangles > 0)
        Save "given.msh";
      EndIf
      Mesh.HighOrderOptimize = 0; Mesh.SecondOrderLinear = 0; Mesh.SecondOrderIncomplete = 0;
      """;

  private final Path file;
  private final Set<String> regions;
  private final BiFunction<Soup, Consumer<String>, Optional<Mesh>> finish;
  private final GmshProgram gmsh;
  private final Bodies bodies;
  private final @Nullable LengthUnit unit;

  /** From the first run of Gmsh, which all later ones repeat. */
  private volatile @Nullable EntityNames names;

  /** Whether the plain mesh has shown a polyhedron, whose faces need no inner vertices. */
  private volatile boolean polyhedron;

  /** What the naming of the bodies had to say. */
  private final List<String> remarks = new ArrayList<>();

  /**
   * A mesh, with what was said while it was read.
   *
   * @param given whether a script has merged it from a mesh file, so that there is no model
   * @param error what making triangles flat may have cost
   */
  private record Attempt(
      Mesh mesh, Sizes sizes, List<String> notices, boolean given, double error) {}

  /**
   * @param wanted the unit to which a file with a unit is converted; null keeps its own
   * @param finish makes a mesh of the triangles as they are written, and tells what it changes
   */
  public CadFile(
      Path file,
      Set<String> regions,
      @Nullable LengthUnit wanted,
      BiFunction<Soup, Consumer<String>, Optional<Mesh>> finish)
      throws IOException {
    MeshFiles.requireReadable(file);
    this.file = file;
    this.regions = regions;
    this.finish = finish;
    gmsh = new GmshProgram(file, Declared.read(file));
    bodies = new Bodies(gmsh);
    unit = wanted != null ? wanted : gmsh.declared().unit().orElse(null);
  }

  public static boolean isNamed(Path file) {
    return file.toString().matches("(?is).*\\.(ste?p|ige?s|brep|geo)") && Files.isRegularFile(file);
  }

  /** With the file's own sizes, or Gmsh's. Its flat triangles are a valid surface too. */
  public Mesh plain(Consumer<String> notices) throws IOException {
    Attempt found =
        valid(PLAIN_ORDER, new Sizes(0, Sizes.Method.FILLED, List.of()), PLAIN_ERROR, true);
    polyhedron = !Surfaces.isCurved(found.mesh);
    found.notices.forEach(notices);
    return found.given ? found.mesh : withModel(found.mesh);
  }

  private Mesh withModel(Mesh mesh) {
    return mesh.with(mesh.provenance().from(this));
  }

  /**
   * Meshes again with smaller triangles at each fault. If some distortion never goes, the first
   * mesh without a fold is taken.
   *
   * @param error what may be lost by making tiny triangles flat
   * @param solvedFlat whether the mesh is solved on as it is, so that its flat triangles count
   */
  private Attempt valid(int order, Sizes first, double error, boolean solvedFlat)
      throws IOException {
    Attempt usable = null;
    String fold = "";
    Sizes sizes = first;
    for (int round = 0; round < ROUNDS; round++) {
      Attempt attempt =
          straightened(
              round == 0 ? first(order, sizes, solvedFlat) : mesh(order, sizes), error, solvedFlat);
      Mesh mesh = attempt.mesh;
      BitSet faults = faults(mesh, solvedFlat);
      Optional<String> folded = faults.isEmpty() ? Optional.empty() : Folds.find(mesh);
      if (faults.isEmpty() || attempt.given) {
        return attempt;
      }
      usable = usable == null && folded.isEmpty() ? attempt : usable;
      fold = folded.orElse(fold);
      sizes = sizes.finerAt(mesh, faults.stream());
    }
    if (usable == null) {
      throw new MeshFormatException(
          file + ": Gmsh finds no valid mesh, since the model seems to be degenerate: " + fold);
    }
    return usable;
  }

  private static BitSet faults(Mesh mesh, boolean solvedFlat) {
    BitSet faults = solvedFlat ? Folds.folded(mesh, t -> true) : Folds.distorted(mesh, t -> true);
    if (solvedFlat
        && mesh.crossingPairs() > 0
        && (faults.isEmpty() || Folds.find(mesh).isEmpty())) {
      faults.or(Facets.crossingOnlyAsChords(mesh));
    }
    return faults;
  }

  /** Without inner vertices if the model is a wire or a polyhedron, and that gives a valid mesh. */
  private Attempt first(int order, Sizes sizes, boolean solvedFlat) throws IOException {
    Attempt found;
    try {
      found =
          mesh(
              order,
              sizes.by(polyhedron ? Sizes.Method.BY_CURVES : Sizes.Method.BY_CURVES_IF_THIN));
    } catch (MeshFormatException needsInnerVertices) {
      return mesh(order, sizes);
    }
    Mesh mesh = found.mesh;
    return found.given
            || found.sizes.method() == Sizes.Method.FILLED
            || ((polyhedron
                    || (Surfaces.isCurved(mesh)
                        && Surfaces.isSlender(mesh)
                        && mesh.enclosureFault().isEmpty()))
                && mesh.crossingPairs() == 0
                && faults(mesh, solvedFlat).isEmpty()
                && Facets.of(mesh).crossings() == 0)
        ? found
        : mesh(order, sizes);
  }

  /**
   * With flat triangles for those that are distorted and so small that it costs at most this error.
   */
  private static Attempt straightened(Attempt attempt, double error, boolean solvedFlat) {
    Mesh mesh = attempt.mesh;
    double radius =
        Math.sqrt(
            IntStream.range(0, mesh.triangleCount()).mapToDouble(mesh::area).sum() / (4 * Math.PI));
    IntToDoubleFunction cost =
        t -> TIP_ERROR * Math.pow(Surfaces.longestEdge(attempt.mesh, t) / radius, 1.5);
    BitSet flat = new BitSet();
    for (int before = -1; flat.cardinality() > before && !attempt.given; ) {
      before = flat.cardinality();
      IntPredicate tiny = t -> cost.applyAsDouble(t) <= error;
      (solvedFlat ? Folds.folded(mesh, tiny) : Folds.distorted(mesh, tiny))
          .stream().forEach(flat::set);
      mesh = flat.isEmpty() ? mesh : Straightened.of(attempt.mesh, flat);
    }
    return new Attempt(
        mesh,
        attempt.sizes,
        attempt.notices,
        attempt.given,
        flat.stream().mapToDouble(cost).max().orElse(0));
  }

  private Attempt mesh(int order, Sizes sizes) throws IOException {
    String scale =
        gmsh.declared().unit().isEmpty()
            ? ""
            : "Mesh.ScalingFactor = "
                + LengthUnit.MM.metres() / requireNonNull(unit).metres()
                + ";\n";
    GmshProgram.Output run =
        gmsh.run(
            bodies.script()
                + scale
                + OUTPUT
                + "Mesh.ElementOrder = "
                + order
                + ";\n"
                + sizes.script(),
            true);
    Sizes used =
        sizes.method() != Sizes.Method.BY_CURVES_IF_THIN
            ? sizes
            : sizes.by(
                run.printed("thin").findAny().isPresent()
                    ? Sizes.Method.BY_CURVES
                    : Sizes.Method.FILLED);
    List<String> notices = new ArrayList<>();
    EntityNames known = names;
    if (known == null) {
      known = bodies.names(run, remarks::add);
      names = known;
    }
    notices.addAll(remarks);
    long meshed =
        run.log().stream()
            .filter(line -> line.matches("Info.* Meshing surface \\d+ \\(.*"))
            .map(line -> line.replaceFirst(".* surface (\\d+) .*", "$1"))
            .distinct()
            .count();
    if (run.given().length > 0 && run.printed("faces").anyMatch(n -> Long.parseLong(n) > meshed)) {
      if (meshed == 0) {
        return new Attempt(read(run.given(), known, notices), used, notices, true, 0);
      }
      if (Surfaces.isCurved(read(run.given(), known, new ArrayList<>()))) {
        throw new MeshFormatException(
            file
                + ": it adds surfaces to a mesh of curved elements, which Gmsh would distort; let Gmsh save the whole as a .msh file");
      }
    }
    return new Attempt(read(run.mesh(), known, notices), used, notices, false, 0);
  }

  private Mesh read(byte[] bytes, EntityNames parts, List<String> notices) throws IOException {
    Mesh mesh =
        finish
            .apply(MeshFiles.readModel(file, bytes, regions, parts, notices::add), notices::add)
            .orElseThrow(() -> new MeshFormatException(file + ": it holds no surface"));
    Mesh measured = mesh.with(mesh.provenance().in(unit));
    return Surfaces.isPolyhedron(measured) ? Surfaces.flattened(measured) : measured;
  }

  /**
   * The error is the distance from the mesh of two orders less on the same triangles, and so errs
   * on the safe side.
   */
  @Override
  public Meshed within(double error) {
    int order = error > 1e-3 ? 6 : error > 3e-5 ? 8 : 10;
    Meshed best = null;
    IOException fault = null;
    for (int k = 0; k < PER_TURN.length && (best == null || best.error() > error); k++) {
      try {
        Attempt found =
            valid(order, new Sizes(PER_TURN[k], Sizes.Method.FILLED, List.of()), error / 2, false);
        double distance =
            Surfaces.isCurved(found.mesh)
                ? found.error + distance(found.mesh, mesh(order - 2, found.sizes).mesh)
                : 0;
        best =
            best == null || distance < best.error()
                ? new Meshed(withModel(found.mesh), distance)
                : best;
      } catch (MeshFormatException failed) {
        fault = failed;
      } catch (IOException failed) {
        throw new UncheckedIOException(failed.getMessage(), failed);
      }
    }
    if (best == null) {
      throw new UncheckedIOException(requireNonNull(fault).getMessage(), fault);
    }
    return best;
  }

  /** The mean distance along the normals over the radius of a ball of the same area. */
  private static double distance(Mesh fine, Mesh coarse) {
    if (fine.triangleCount() != coarse.triangleCount()) {
      return Double.POSITIVE_INFINITY;
    }
    int m = 7;
    List<Vector2d> places = Surfaces.lattice(m);
    double area = 0;
    double volume = 0;
    for (int t = 0; t < fine.triangleCount(); t++) {
      List<Vector3d> p = Surfaces.points(fine, t, places);
      List<Vector3d> q = Surfaces.points(coarse, t, places);
      for (int[] cell : Surfaces.cells(m)) {
        Vector3d normal =
            new Vector3d(p.get(cell[1]))
                .sub(p.get(cell[0]))
                .cross(new Vector3d(p.get(cell[2])).sub(p.get(cell[0])))
                .mul(0.5);
        area += normal.length();
        for (int k : cell) {
          volume += Math.abs(q.get(k).sub(p.get(k), new Vector3d()).dot(normal)) / 3;
        }
      }
    }
    return volume / area / Math.sqrt(area / (4 * Math.PI));
  }
}

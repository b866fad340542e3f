package org.h2bem.experiments.internal.cli;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Field;
import org.h2bem.bem.Space;
import org.h2bem.bem.SurfaceFunction;
import org.h2bem.experiments.internal.input.MeshTarget;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Faults;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.tasks.SurfaceView;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshInfo;
import org.h2bem.mesh.Surfaces;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about meshes. */
@Command(
    name = "mesh",
    description = "Describe or convert a mesh.",
    subcommands = {MeshCommand.Info.class, MeshCommand.Convert.class})
final class MeshCommand {
  /** A command that starts from a mesh. */
  abstract static class OnMesh extends BaseCommand {
    @Parameters(index = "0", paramLabel = "MESH", description = "sphere:N, cube:N or a mesh file.")
    String name = "";

    @Mixin private final MeshOptions options = new MeshOptions();

    final Mesh load(Console console) throws IOException {
      return options.source(name, Map.of(), console).mesh();
    }
  }

  @Command(
      name = "info",
      description = "Show the figures of a mesh after repair.",
      footer = "%nExample:%n  h2bem mesh info part.stl --json")
  static final class Info extends OnMesh {
    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Option(names = "--out", paramLabel = "DIR", description = "Draw the parts into DIR/parts.png.")
    private @Nullable Path folder;

    @Override
    int run(Console console) throws IOException {
      Mesh mesh = load(console);
      MeshInfo info = MeshInfo.of(mesh);
      int order = Surfaces.order(mesh);
      double curvedArea = order == 1 ? info.area() : curvedArea(mesh, console);
      if (folder != null) {
        SafeFiles.prepareFolder(folder);
        Pictures.savePng(SurfaceView.ofParts(mesh, Escapes.plain(name)), folder, "parts");
        console.tell("drew the parts into " + folder.resolve("parts.png"));
      }
      if (json) {
        JsonObject figures = Json.merged(info, Map.of("order", order));
        mesh.unit().ifPresent(unit -> figures.addProperty("unit", unit.toString()));
        if (Double.isFinite(curvedArea)) {
          figures.addProperty("true_area", curvedArea);
        }
        out().println(Json.GSON.toJson(figures));
        return 0;
      }
      printLine("triangles   %d", info.triangles());
      printLine("vertices    %d", info.vertices());
      mesh.unit().ifPresent(unit -> printLine("unit        %s", unit));
      printLine("area        %.10g", info.area());
      printLine(
          "order       %s",
          order == 1
              ? "1, flat"
              : (order == 0 ? "exact" : order)
                  + (Double.isFinite(curvedArea)
                      ? String.format(Locale.ROOT, ", with the true area %.12g", curvedArea)
                      : ""));
      printLine(
          "volume      %.10g %s",
          info.volume(), info.closed() ? "" : "(not closed: the signed cone to the origin)");
      printLine(
          "closed      %s",
          info.closed()
              ? "yes"
              : "no: "
                  + info.boundaryEdges()
                  + " boundary and "
                  + info.nonManifoldEdges()
                  + " non-manifold edges");
      printLine("oriented    %s", info.oriented() ? "yes" : "no, so there is no double layer");
      printLine("components  %d", info.components());
      printLine("crossings   %d pairs of triangles", info.crossingPairs());
      printLine(
          "parts       %s",
          Escapes.plain(
                  String.join(", ", info.parts().subList(0, Math.min(20, info.parts().size()))))
              + (info.parts().size() > 20 ? ", and more" : ""));
      MeshInfo.Quality quality = info.quality();
      printLine(
          "quality     areas %.3g to %.3g, smallest angle %.3g degrees, worst aspect %.3g",
          quality.minArea(), quality.maxArea(), quality.minAngleDegrees(), quality.worstAspect());
      return 0;
    }

    /** NaN, with a note, if the surface folds. */
    private static double curvedArea(Mesh mesh, Console console) {
      try {
        return SurfaceFunction.of(Space.discontinuous(mesh, 0), Field.of("1", Map.of()))
            .integral()
            .real()[0];
      } catch (AssemblyException folded) {
        console.notice(Faults.describe(folded));
        return Double.NaN;
      }
    }
  }

  @Command(
      name = "convert",
      description = "Write the repaired mesh as Gmsh 2.2 (.msh) or VTK (.vtk).",
      footer = "%nExample:%n  h2bem mesh convert part.stl part.vtk --refine 1")
  static final class Convert extends OnMesh {
    @Parameters(
        index = "1",
        paramLabel = "OUT",
        description = "The file to write; its ending decides the format.")
    private Path file = Path.of("");

    @Option(names = "--flat", description = "Write the flat triangles, without a curved surface.")
    private boolean flat;

    @Override
    int run(Console console) throws IOException {
      MeshTarget target = MeshTarget.of(file);
      Mesh mesh = load(console);
      target.write(flat ? Surfaces.flattened(mesh) : mesh);
      console.tell("wrote " + mesh.triangleCount() + " triangles to " + file);
      return 0;
    }
  }
}

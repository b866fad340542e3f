package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Operator;
import org.h2bem.bem.PointCloud;
import org.h2bem.bem.Space;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Structure;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.Functions;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.PointSource;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;

/** The matrices of a case, on its mesh or its points, and the figures of a matrix. */
final class Operands {
  /** The figures that {@link #describe} gives, for the CSV alone. */
  static final List<Task.Column> COLUMNS =
      Stream.of("mean_rank", "max_rank", "nearfield_mb", "couplings_mb", "bases_mb")
          .map(key -> new Task.Column(key, "", "%.1f"))
          .toList();

  private Operands() {}

  /** Assembles a kernel's matrix under an operator, on a space that suits both of the case's. */
  static BiFunction<KernelSource, Operator, H2Matrix> of(Case job, Session session) {
    Settings s = job.settings();
    if (job.isOnPoints()) {
      PointCloud cloud = job.cloud(session.console());
      return (kernel, layer) -> cloud.matrix(kernel.kernel(), s.tolerance(Key.ASSEMBLY_EPS));
    }
    Mesh mesh = job.mesh().mesh();
    return (kernel, layer) -> {
      Space space =
          s.choice(Key.SPACE, Functions.class)
              .on(
                  mesh,
                  s.whole(Key.DEGREE),
                  s.choice(Key.LAYER, Operator.class),
                  s.choice(s.has(Key.RIGHT_LAYER) ? Key.RIGHT_LAYER : Key.LAYER, Operator.class));
      return layer.assemble(
          job.galerkin(mesh, session.console()).between(space, space),
          kernel.kernel(),
          s.tolerance(Key.ASSEMBLY_EPS));
    };
  }

  /** A small matrix of the same kind, on which to warm up. */
  static H2Matrix sample(Settings s) {
    Tolerance tolerance = Tolerance.of(1e-4);
    boolean single = s.choice(Key.LAYER, Operator.class) == Operator.SINGLE;
    return s.has(Key.POINTS)
        ? PointSource.sample().with(s.compute()).matrix(Kernels.laplace(), tolerance)
        : Galerkin.on(single ? Meshes.sphere(4608) : Meshes.cube(3072))
            .with(s.compute())
            .operator(single ? Layer.SINGLE : Layer.DOUBLE, Kernels.laplace(), tolerance);
  }

  /** Adds the storage and the ranks of the row basis. */
  static void describe(H2Matrix matrix, JsonObject figures) {
    Structure.Storage parts = matrix.structure().storage();
    figures.addProperty("memory_mb", matrix.storageBytes() / Figures.MEGABYTE);
    figures.addProperty("nearfield_mb", parts.nearfield() / Figures.MEGABYTE);
    figures.addProperty("couplings_mb", parts.couplings() / Figures.MEGABYTE);
    figures.addProperty("bases_mb", parts.bases() / Figures.MEGABYTE);
    List<IntSummaryStatistics> levels =
        Arrays.stream(matrix.structure().ranks())
            .map(level -> Arrays.stream(level).summaryStatistics())
            .toList();
    IntSummaryStatistics all = new IntSummaryStatistics();
    levels.forEach(all::combine);
    figures.addProperty("mean_rank", all.getAverage());
    figures.addProperty("max_rank", all.getMax());
    figures.add(
        "mean_ranks",
        Json.GSON.toJsonTree(levels.stream().map(IntSummaryStatistics::getAverage).toList()));
    figures.add(
        "max_ranks",
        Json.GSON.toJsonTree(levels.stream().map(IntSummaryStatistics::getMax).toList()));
  }
}

package org.h2bem.experiments.internal.tasks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.Answer;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Estimate;
import org.h2bem.bem.SolveRequest;
import org.h2bem.bem.Solved;
import org.h2bem.bem.SurfaceFunction;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.mesh.Mesh;
import org.h2bem.plots.internal.Figure;
import org.jspecify.annotations.Nullable;

/**
 * A solution with its best answer.
 *
 * @param mesh the one that the solution is on
 * @param meaning what its density is, in a few words
 * @param steps null without an accuracy
 */
public record Found(
    Solved solution,
    Mesh mesh,
    Answer answer,
    double[][] points,
    String meaning,
    @Nullable Steps steps) {
  /** The most conductors whose charges stand side by side in one picture. */
  private static final int PANELS = 3;

  /** What --gradient may give at each point. */
  static final List<String> DERIVATIVES = List.of("gradients", "stress", "pressure");

  public static Found of(Estimate<?> estimate, SolveRequest request, String meaning) {
    Double accuracy = request.accuracy();
    return new Found(
        estimate.finest(),
        estimate.mesh(),
        estimate.answer(),
        request.points(),
        meaning,
        accuracy == null ? null : new Steps(estimate.steps(), estimate.error(), accuracy));
  }

  public BoundarySolution field() {
    return solution.field();
  }

  ComplexVector values() {
    return points.length > 0 ? answer.get("values") : ComplexVector.of(new double[0]);
  }

  /** Those that the answer has. */
  Map<String, ComplexVector> derivatives() {
    Map<String, ComplexVector> found = new LinkedHashMap<>(answer.quantities());
    found.keySet().retainAll(DERIVATIVES);
    return found;
  }

  static String singular(String quantity) {
    return quantity.replace("gradients", "gradient");
  }

  public int dimension() {
    return solution.functions().get(0).dimension();
  }

  public boolean isComplex() {
    return field().isComplex();
  }

  /** The best capacitance matrix. */
  public double[][] matrix() {
    int parts = ((Capacitance) solution).parts().size();
    return IntStream.range(0, parts)
        .mapToObj(
            i -> Arrays.copyOfRange(answer.get("capacitance").real(), i * parts, (i + 1) * parts))
        .toArray(double[][]::new);
  }

  /** Writes all files of --out. */
  public void save(Path folder, Consumer<String> notices) throws IOException {
    SafeFiles.prepareFolder(folder);
    SolutionFiles files = new SolutionFiles(folder, dimension(), isComplex());
    files.writeSurface(field().function(), "solution", "density");
    Pictures.savePng(figure(), folder, "solution");
    files.writePoints(this);
    for (SurfaceFunction trace : field().trace().stream().toList()) {
      files.writeSurface(trace, "surface-values", "value");
      Pictures.savePng(
          SurfaceView.of(trace, isComplex(), "Solution on the surface", "value"),
          folder,
          "surface-values");
    }
    if (solution instanceof Capacitance finest) {
      NumPy.write(
          folder.resolve("part-densities.npy"),
          Arrays.stream(finest.densities()).map(ComplexVector::of).toArray(ComplexVector[]::new),
          false);
      for (int k = 0; k < finest.functions().size() && finest.functions().size() > 1; k++) {
        Pictures.savePng(charge(finest, k), folder, "charge-" + (k + 1));
      }
      if (!finest.parts().isEmpty()) {
        SolutionFiles.table(
            folder.resolve("capacitance.csv"), finest.parts(), Arrays.stream(matrix()));
        SolutionFiles.table(
            folder.resolve("capacitors.csv"),
            finest.parts(),
            Arrays.stream(Capacitance.capacitors(matrix())));
      }
    }
    WaveFiles.write(folder, mesh, field(), notices);
    if (steps != null) {
      steps.write(folder, mesh, answer);
    }
  }

  /** The picture of the density, as a PNG file. */
  public byte[] picture() throws IOException {
    return figure().png();
  }

  private Figure figure() {
    return solution instanceof Capacitance finest
        ? Figure.beside(
            "Charges",
            IntStream.range(0, Math.min(PANELS, finest.functions().size()))
                .mapToObj(k -> charge(finest, k))
                .toList())
        : SurfaceView.of(field().function(), isComplex(), "Solution", meaning);
  }

  /** The charge when one conductor is driven, or in the applied potential. */
  private Figure charge(Capacitance circuit, int k) {
    String driven =
        answer.quantities().containsKey("dipole")
            ? "In the applied potential"
            : "'"
                + circuit.parts().get(k)
                + "' at the potential 1"
                + (circuit.parts().size() > 1 ? ", the others at 0" : "");
    String floating =
        circuit.floating().isEmpty()
            ? ""
            : circuit.floating().stream().collect(Collectors.joining("', '", "; floating: '", "'"));
    return SurfaceView.of(
        circuit.functions().get(k), false, Escapes.plain(driven + floating), meaning);
  }
}

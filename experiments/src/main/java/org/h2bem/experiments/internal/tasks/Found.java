package org.h2bem.experiments.internal.tasks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Answer;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Solved;
import org.h2bem.bem.internal.problem.Circuit;
import org.h2bem.bem.internal.problem.Outcome;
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

  public Outcome outcome() {
    return Outcome.of(solution).orElseThrow();
  }

  /** Its values anywhere. For capacitances, with all conductors at the potential 1. */
  public BoundarySolution field() {
    return new BoundarySolution(outcome());
  }

  ComplexVector values() {
    return points.length > 0 ? answer.get("values") : ComplexVector.of(new double[0]);
  }

  public int dimension() {
    return outcome().density().dimension();
  }

  public boolean isComplex() {
    Outcome outcome = outcome();
    return outcome.field().kernel().isComplex()
        || Stream.of(outcome.density(), outcome.trace())
            .anyMatch(
                density ->
                    density != null
                        && Arrays.stream(density.values().imag()).anyMatch(part -> part != 0));
  }

  /** The best capacitance matrix. */
  double[][] matrix() {
    int parts = ((Capacitance) solution).parts().size();
    return IntStream.range(0, parts)
        .mapToObj(
            i -> Arrays.copyOfRange(answer.get("capacitance").real(), i * parts, (i + 1) * parts))
        .toArray(double[][]::new);
  }

  /** Writes all files of --out. */
  public void save(Path folder, Consumer<String> notices) throws IOException {
    SafeFiles.prepareFolder(folder);
    Outcome outcome = outcome();
    SolutionFiles files = new SolutionFiles(folder, dimension(), isComplex());
    files.writeSurface(mesh, outcome.density(), "solution", "density");
    Pictures.savePng(figure(), folder, "solution");
    files.writePoints(this);
    if (outcome.trace() != null) {
      files.writeSurface(mesh, outcome.trace(), "surface-values", "value");
      Pictures.savePng(
          SurfaceView.of(mesh, outcome.trace(), isComplex(), "Solution on the surface", "value"),
          folder,
          "surface-values");
    }
    if (solution instanceof Capacitance finest) {
      NumPy.write(
          folder.resolve("part-densities.npy"),
          Arrays.stream(finest.densities()).map(ComplexVector::of).toArray(ComplexVector[]::new),
          false);
      for (int k = 0; k < outcome.densities().size() && outcome.densities().size() > 1; k++) {
        Pictures.savePng(charge(k), folder, "charge-" + (k + 1));
      }
      if (!finest.parts().isEmpty()) {
        SolutionFiles.table(
            folder.resolve("capacitance.csv"), finest.parts(), Arrays.stream(matrix()));
      }
    }
    if (outcome.wave() != null) {
      WaveFiles.write(folder, mesh, field(), outcome.wave(), notices);
    }
    if (steps != null) {
      steps.write(folder, mesh, answer);
    }
  }

  /** The picture of the density, as a PNG file. */
  public byte[] picture() throws IOException {
    return figure().png();
  }

  private Figure figure() {
    Outcome outcome = outcome();
    return outcome.circuit() == null
        ? SurfaceView.of(mesh, outcome.density(), isComplex(), "Solution", meaning)
        : Figure.beside(
            "Charges",
            IntStream.range(0, Math.min(PANELS, outcome.densities().size()))
                .mapToObj(this::charge)
                .toList());
  }

  /** The charge when one conductor is driven, or in the applied potential. */
  private Figure charge(int k) {
    Circuit circuit = requireNonNull(outcome().circuit());
    String driven =
        circuit.more().containsKey("dipole")
            ? "In the applied potential"
            : "'"
                + circuit.names().get(k)
                + "' at the potential 1"
                + (circuit.names().size() > 1 ? ", the others at 0" : "");
    String floating =
        circuit.floating().isEmpty()
            ? ""
            : circuit.floating().stream().collect(Collectors.joining("', '", "; floating: '", "'"));
    return SurfaceView.of(
        mesh, outcome().densities().get(k), false, Escapes.plain(driven + floating), meaning);
  }
}

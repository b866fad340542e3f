package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves one boundary problem. */
@Command(
    name = "solve",
    description = "Solve a boundary problem.",
    footer = {
      "%nExamples:",
      "  h2bem solve capacitance --mesh part.msh --accuracy 1e-3 --unit mm --out results/part",
      "  h2bem solve neumann --mesh cube:3072 --exact 'x1^2-x2^2'",
      "  h2bem solve dirichlet --mesh sphere:2048 --kernel stokes --data '[1,0,0]'",
      "  h2bem solve mixed --mesh rod.msh --dirichlet left=1 --dirichlet right=0 --neumann sides=0",
      "  h2bem solve scattering --mesh sphere:4608 --param k=5 --direction 0,0,1 --out results/wave",
      "  h2bem solve maxwell --mesh antenna.step --param k=2 --accuracy 1e-4"
    })
final class SolveCommand extends CaseCommand {
  enum Problem {
    CAPACITANCE,
    DIRICHLET,
    NEUMANN,
    MIXED,
    SCATTERING,
    MAXWELL
  }

  @Parameters(
      paramLabel = "PROBLEM",
      description = "capacitance, dirichlet, neumann, mixed, scattering or maxwell.")
  private String problem = "";

  @Option(
      names = "--accuracy",
      paramLabel = "E",
      description = "Refine until the answer has this relative error, the mesh's included.")
  @Nullable Double accuracy;

  @Option(
      names = "--max-n",
      paramLabel = "N",
      description = "The most triangles that a refinement may use.")
  @Nullable Integer maxSize;

  @Option(
      names = "--dielectric",
      paramLabel = "NAME=EPS",
      description =
          "A closed part, or a physical volume, with this relative permittivity; may be repeated.")
  List<String> dielectrics = new ArrayList<>();

  @Option(
      names = "--dirichlet",
      paramLabel = "PART=F",
      description = "For mixed: the values on a part; may be repeated.")
  List<String> values = new ArrayList<>();

  @Option(
      names = "--neumann",
      paramLabel = "PART=F",
      description = "For mixed: the normal derivatives or tractions on a part; may be repeated.")
  List<String> derivatives = new ArrayList<>();

  @Option(names = "--hard", description = "Scatter at hard walls, not at soft ones.")
  boolean hard;

  @Option(
      names = "--admittance",
      paramLabel = "[PART=]B",
      description =
          "Scatter at walls with du/dn + ikBu = 0, on a part or on all; B is soft, or a formula in k; may be repeated.")
  List<String> admittances = new ArrayList<>();

  @Option(
      names = "--medium",
      paramLabel = "NAME=C,RHO",
      description =
          "A penetrable body with this relative speed of sound and density; may be repeated.")
  List<String> media = new ArrayList<>();

  @Option(
      names = "--incident",
      paramLabel = "F",
      description = "The incident field, in place of a plane wave.")
  @Nullable String incident;

  @Option(
      names = "--robin",
      paramLabel = "PART=A",
      description =
          "For mixed: makes --neumann PART=F the condition du/dn + Au = F; may be repeated.")
  List<String> robins = new ArrayList<>();

  @Option(
      names = "--floating",
      paramLabel = "PART",
      description = "A conductor without net charge; may be repeated.")
  List<String> floatingParts = new ArrayList<>();

  @Option(
      names = "--applied",
      paramLabel = "F",
      description = "For capacitance: an applied potential, with the conductors at 0 or floating.")
  @Nullable String applied;

  @Option(
      names = "--plane",
      paramLabel = "x3=C[:hard]",
      description =
          "An infinite plane on which the solution vanishes, or its normal derivative; up to three at right angles.")
  List<String> planes = new ArrayList<>();

  @Option(
      names = "--gradient",
      description =
          "Give the solution's gradient at the points too, and for stokes and elasticity its stress.")
  boolean gradient;

  @Option(
      names = "--data",
      paramLabel = "FORMULA|FILE",
      description =
          "The values, or the normal derivatives or tractions: a formula in x1, x2, x3 and the normal n1, n2, n3, or a .csv or .npy file with a row for each triangle.")
  @Nullable String data;

  @Option(
      names = "--data-order",
      paramLabel = "mesh|file",
      description =
          "Whether the rows of a data file follow the repaired mesh (default), or the faces of the mesh's file.")
  @Nullable String dataOrder;

  @Option(
      names = "--exact",
      paramLabel = "FORMULA",
      description = "A known solution, which gives the data and the errors.")
  @Nullable String exact;

  @Option(names = "--exterior", description = "Solve outside the surface, not inside.")
  boolean exterior;

  @Option(
      names = "--direction",
      paramLabel = "X,Y,Z",
      description = "Where the scattered plane wave travels (default: 0,0,1).")
  @Nullable String direction;

  @Option(
      names = "--polarisation",
      paramLabel = "X,Y,Z",
      description =
          "For maxwell: the plane wave's electric field, which may be complex (default: the axis farthest from its direction).")
  @Nullable String polarisation;

  @Option(
      names = "--at",
      paramLabel = "FILE",
      description = "Points at which to give the solution, as CSV.")
  @Nullable String at;

  @Option(
      names = "--residual",
      paramLabel = "R",
      description = "Relative residual to reach (default: 1e-8).")
  @Nullable Double residual;

  @Option(
      names = "--factor-eps",
      paramLabel = "E",
      description = "Tolerance of the preconditioner (default: 1e-2).")
  @Nullable Double factorEps;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the solution as VTK, NumPy, CSV and a picture.")
  private @Nullable Path folder;

  @Override
  int run(Console console) throws IOException {
    Case job = job(Map.of(Key.TASK, Choices.parse(Problem.class, problem)), console);
    return execute(job, job.settings().task()::run, folder, false, console);
  }
}

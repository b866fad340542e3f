package org.h2bem.bem.internal.accuracy;

import java.util.List;
import java.util.Optional;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.Survey;
import org.h2bem.mesh.Mesh;

/** A mesh and a degree, which know how to judge their answers and how to improve on them. */
interface Scheme {
  /**
   * One solve.
   *
   * @param answers first its own, then those of the lower degrees in turn
   */
  record Trial(Outcome outcome, Survey survey, List<List<Quantity>> answers) {}

  /**
   * What a refinement is short of.
   *
   * @param excess the error over the stated one
   * @param pace that of the worst quantity
   * @param triangles the most that are allowed
   * @param unknowns the most that fit into the memory, without their components
   */
  record Need(double excess, double pace, long triangles, long unknowns) {}

  Mesh mesh();

  /** Or {@link Setup#FLAT}. */
  int degree();

  /** For each triangle, the given one from which it comes. */
  int[] parents();

  /** The share of the assembly's tolerance that reaches the answer, before any cancellation. */
  double assemblyShare();

  /** For each quantity. */
  List<Limit> estimate(Trial trial);

  /** Where the error sits. */
  double[] mark(Trial trial);

  /** Empty if no finer one is allowed. */
  Optional<Scheme> refine(Trial trial, double[] indicators, Need need);

  /** With no solve to go by. */
  Scheme finer();
}

package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;

/** The parts of a mesh that are no dielectrics. */
public final class Conductors {
  private final Setup setup;
  private final Mesh mesh;
  private final List<String> names;

  /** For each triangle its conductor, or −1. */
  private final int[] owners;

  Conductors(Setup setup, Set<String> dielectrics) {
    this.setup = setup;
    mesh = setup.mesh();
    names = mesh.partNames().stream().filter(name -> !dielectrics.contains(name)).toList();
    if (names.isEmpty()) {
      throw new IllegalArgumentException("all parts are dielectrics, so there is no conductor");
    }
    int[] ofPart = mesh.partNames().stream().mapToInt(names::indexOf).toArray();
    owners = IntStream.range(0, mesh.triangleCount()).map(t -> ofPart[mesh.part(t)]).toArray();
    if (touching(mesh, names).isPresent()) {
      setup
          .assembler()
          .notice(
              "some parts touch, so their entries grow without bound under refinement; the sum of all entries does not");
    }
  }

  /** Two of these parts that share a vertex. */
  public static Optional<String> touching(Mesh mesh, List<String> conductors) {
    int[] owner = new int[mesh.vertexCount()];
    boolean[] conducts = new boolean[mesh.partNames().size()];
    IntStream.range(0, conducts.length)
        .forEach(part -> conducts[part] = conductors.contains(mesh.partNames().get(part)));
    for (int k = 0; k < 3 * mesh.triangleCount(); k++) {
      int vertex = mesh.corner(k / 3, k % 3);
      int part = mesh.part(k / 3);
      if (conducts[part] && owner[vertex] != 0 && owner[vertex] != part + 1) {
        return Optional.of(
            "'"
                + mesh.partNames().get(owner[vertex] - 1)
                + "' and '"
                + mesh.partNames().get(part)
                + "'");
      }
      owner[vertex] = conducts[part] ? part + 1 : owner[vertex];
    }
    return Optional.empty();
  }

  boolean holds(int triangle) {
    return owners[triangle] >= 0;
  }

  /** M·1 on each conductor. */
  ComplexVector[] potentials() {
    Gram gram = setup.gram(1);
    return IntStream.range(0, names.size())
        .mapToObj(
            k ->
                gram.apply(
                    gram.constant(
                        ComplexVector.of(
                            Arrays.stream(owners)
                                .mapToDouble(owner -> owner == k ? 1 : 0)
                                .toArray()))))
        .toArray(ComplexVector[]::new);
  }

  /** Adds up the free charges, which are given by their integrals with the densities. */
  Capacitance capacitance(Equation.Solved solved, UnaryOperator<ComplexVector> freeCharges) {
    double[][] matrix = new double[names.size()][names.size()];
    for (int k = 0; k < matrix.length; k++) {
      double[] charges = freeCharges.apply(solved.x()[k]).real();
      for (int t = 0; t < owners.length; t++) {
        if (holds(t)) {
          matrix[owners[t]][k] += charges[t * (charges.length / owners.length)];
        }
      }
    }
    Space space = setup.densities();
    List<Density> densities = Arrays.stream(solved.x()).map(x -> setup.density(space, x)).toList();
    return new Outcome(
            Representation.singleLayer(
                setup,
                Kernels.laplace(),
                densities.stream().reduce(Density::plus).orElseThrow(),
                Side.EXTERIOR),
            densities,
            solved.statistics(),
            false,
            null,
            null)
        .asCapacitance(names, matrix);
  }
}

package org.h2bem.bem;

import java.util.List;

/**
 * The capacitance matrix of a mesh's parts, with permittivity 1 and in the mesh's unit of length.
 *
 * @param parts their names
 * @param matrix entry (i, j) is the charge on part i when part j has the potential 1 and all others
 *     0
 * @param densities for each j, the charge density on each triangle
 * @param statistics how it was solved
 */
public record Capacitance(
    List<String> parts, double[][] matrix, double[][] densities, SolveStatistics statistics)
    implements Solved {}

package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.Map;

/**
 * What is known of the conductors.
 *
 * @param names those in the capacitance matrix
 * @param more further answers by name, such as the potentials of floating conductors
 */
public record Circuit(
    List<String> names, List<String> floating, double[][] matrix, Map<String, Scaled> more) {}

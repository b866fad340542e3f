package org.h2bem.core;

/**
 * What an {@link IterativeSolver} has found.
 *
 * @param <V> the type of the right-hand side
 * @param x the solution, or one for each right-hand side
 * @param iterations the most steps that a right-hand side took
 * @param residual the largest ‖b − Ax‖₂ / ‖b‖₂, computed from x
 */
public record Solution<V>(V x, int iterations, double residual) {}

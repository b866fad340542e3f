package org.h2bem.bem;

/**
 * How a boundary problem was solved.
 *
 * @param assemblySeconds for all operators
 * @param factorSeconds for the factorisation, with the measurement of its error
 * @param solveSeconds for the iteration
 * @param iterations the most steps that a right-hand side took
 * @param residual the largest ‖b − Ax‖₂ / ‖b‖₂, computed from x
 * @param assemblyError the largest measured error of an operator
 * @param factorError the factorisation's ‖I − F⁻¹A‖₂
 * @param matrixBytes the storage of A
 * @param factorBytes the storage of F
 * @param size the rows of A
 */
public record SolveStatistics(
    double assemblySeconds,
    double factorSeconds,
    double solveSeconds,
    int iterations,
    double residual,
    double assemblyError,
    double factorError,
    long matrixBytes,
    long factorBytes,
    int size) {}

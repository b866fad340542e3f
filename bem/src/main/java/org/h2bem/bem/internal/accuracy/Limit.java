package org.h2bem.bem.internal.accuracy;

/**
 * What a sequence of answers tends to.
 *
 * @param error the estimate of the best values' relative error
 * @param pace how fast the sequence converges: over meshes its order, and over degrees the gain of
 *     each
 */
record Limit(Quantity best, double error, double pace) {}

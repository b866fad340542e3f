package org.h2bem.bem.internal.problem;

/** Numbers, with the size against which their errors are held. */
public record Scaled(double[] values, double scale) {}

/**
 * Boundary problems: one class for each formulation. G, K, K′, W and M are the single layer, the
 * double layer, its adjoint, the hypersingular operator and the mass matrix; S and D are the
 * layers' potentials.
 */
@NullMarked
package org.h2bem.bem.internal.problem;

import org.jspecify.annotations.NullMarked;

/**
 * Cholesky and LU factorisations in linear time, by strong skeletonization, and Krylov methods.
 *
 * <p>Everything is written for a "side": 0 is the matrix and 1 its transpose. A symmetric matrix
 * has side 0 only, which is then its own opposite.
 */
@NullMarked
package org.h2bem.core.internal.factor;

import org.jspecify.annotations.NullMarked;

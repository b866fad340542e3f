/** Polynomials on the interval and on the reference triangle. */
@NullMarked
package org.h2bem.bem.internal.polynomial;

import org.jspecify.annotations.NullMarked;

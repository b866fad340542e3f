/** Galerkin boundary-element operators as H²-matrices. Start at {@link org.h2bem.bem.Galerkin}. */
@NullMarked
package org.h2bem.bem;

import org.jspecify.annotations.NullMarked;

/** Internal: hybrid cross approximation of Galerkin matrices. */
@NullMarked
package org.h2bem.bem.internal.hca;

import org.jspecify.annotations.NullMarked;

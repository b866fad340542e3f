/** Internal: integrals over pairs of triangles. */
@NullMarked
package org.h2bem.bem.internal.quadrature;

import org.jspecify.annotations.NullMarked;

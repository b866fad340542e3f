/** Internal: the H²-matrix as it is stored, and what can be asked of it. */
@NullMarked
package org.h2bem.core.internal.matrix;

import org.jspecify.annotations.NullMarked;

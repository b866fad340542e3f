/** Internal: low-rank blocks, their agglomeration, and their recompression to an H²-matrix. */
@NullMarked
package org.h2bem.core.internal.compress;

import org.jspecify.annotations.NullMarked;

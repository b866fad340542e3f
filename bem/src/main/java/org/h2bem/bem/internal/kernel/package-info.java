/** Internal: batches of points, and the built-in kernels. */
@NullMarked
package org.h2bem.bem.internal.kernel;

import org.jspecify.annotations.NullMarked;

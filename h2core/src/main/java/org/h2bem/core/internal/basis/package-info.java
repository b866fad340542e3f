/** Internal: nested cluster bases, and the basis trees that represent matrices in them. */
@NullMarked
package org.h2bem.core.internal.basis;

import org.jspecify.annotations.NullMarked;

/** The inverse, the square root and the exponential of an H²-matrix, built on the product. */
@NullMarked
package org.h2bem.core.internal.functions;

import org.jspecify.annotations.NullMarked;

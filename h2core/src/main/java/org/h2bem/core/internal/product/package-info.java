/** Internal: the product of two H²-matrices, by basis trees or by compressed induced bases. */
@NullMarked
package org.h2bem.core.internal.product;

import org.jspecify.annotations.NullMarked;

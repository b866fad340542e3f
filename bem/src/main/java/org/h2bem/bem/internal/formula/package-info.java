/**
 * Internal: kernels given as formulas. A formula is data: it is parsed to arithmetic and runs no
 * code.
 */
@NullMarked
package org.h2bem.bem.internal.formula;

import org.jspecify.annotations.NullMarked;

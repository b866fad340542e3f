/**
 * H²-matrices and their product with block-relative error control. Start at {@link
 * org.h2bem.core.H2Matrix}.
 */
@NullMarked
package org.h2bem.core;

import org.jspecify.annotations.NullMarked;

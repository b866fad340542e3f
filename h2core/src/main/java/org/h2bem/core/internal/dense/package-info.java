/** Internal: small dense matrices, their products and their truncation. The tuning lives here. */
@NullMarked
package org.h2bem.core.internal.dense;

import org.jspecify.annotations.NullMarked;

/** Special functions, and tables that make costly functions cheap. */
@NullMarked
package org.h2bem.bem.internal.special;

import org.jspecify.annotations.NullMarked;

/** Internal: the unknowns of a function space, their supports and their cluster tree. */
@NullMarked
package org.h2bem.bem.internal.space;

import org.jspecify.annotations.NullMarked;

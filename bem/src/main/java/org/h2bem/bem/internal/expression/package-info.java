/** Works through expressions in operators. */
@NullMarked
package org.h2bem.bem.internal.expression;

import org.jspecify.annotations.NullMarked;

/** The bilinear forms of the boundary operators, as sums of terms. */
@NullMarked
package org.h2bem.bem.internal.form;

import org.jspecify.annotations.NullMarked;

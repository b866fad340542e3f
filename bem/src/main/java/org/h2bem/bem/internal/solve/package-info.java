/** The linear systems of boundary problems, and the regions that a surface bounds. */
@NullMarked
package org.h2bem.bem.internal.solve;

import org.jspecify.annotations.NullMarked;

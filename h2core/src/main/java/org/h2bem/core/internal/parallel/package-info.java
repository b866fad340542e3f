/** Internal: threads and caches. Nothing here may change a computed value. */
@NullMarked
package org.h2bem.core.internal.parallel;

import org.jspecify.annotations.NullMarked;

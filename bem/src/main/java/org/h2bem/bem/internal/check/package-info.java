/** Internal: measurements that tell whether a kernel suits the method. */
@NullMarked
package org.h2bem.bem.internal.check;

import org.jspecify.annotations.NullMarked;

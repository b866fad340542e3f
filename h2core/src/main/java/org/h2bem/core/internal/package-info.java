/** Internal. Nothing in this package or below it is API: it may change in any release. */
@NullMarked
package org.h2bem.core.internal;

import org.jspecify.annotations.NullMarked;

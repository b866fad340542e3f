/**
 * Internal: the only code that needs the Vector API. It is loaded by name when the module is there.
 */
@NullMarked
package org.h2bem.core.internal.simd;

import org.jspecify.annotations.NullMarked;

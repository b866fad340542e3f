/** Internal: one triangle, one pair of triangles, and all triangles of a mesh. */
@NullMarked
package org.h2bem.bem.internal.geometry;

import org.jspecify.annotations.NullMarked;

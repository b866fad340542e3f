/** Internal: mesh file formats. Not API. */
@NullMarked
package org.h2bem.mesh.internal.io;

import org.jspecify.annotations.NullMarked;

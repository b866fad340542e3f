/** Triangulated surfaces. Start at {@link org.h2bem.mesh.Meshes}. */
@NullMarked
package org.h2bem.mesh;

import org.jspecify.annotations.NullMarked;

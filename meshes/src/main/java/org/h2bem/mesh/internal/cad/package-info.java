/** CAD files: what they declare, and how the program Gmsh turns them into a valid mesh. */
@NullMarked
package org.h2bem.mesh.internal.cad;

import org.jspecify.annotations.NullMarked;

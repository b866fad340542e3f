/** Internal: generators, topology, repair and figures of meshes. Not API. */
@NullMarked
package org.h2bem.mesh.internal;

import org.jspecify.annotations.NullMarked;

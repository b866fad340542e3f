/** Internal: bounding boxes, cluster trees and block trees. */
@NullMarked
package org.h2bem.core.internal.tree;

import org.jspecify.annotations.NullMarked;

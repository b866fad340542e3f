/**
 * Matrices and factorisations on disk, in format 2. All is little-endian: counts and flags in 4
 * bytes, and reals in 8. No count is used before it has been held against the bytes that are left.
 *
 * <ul>
 *   <li>File: H2BEMMAT; the format; 0 and a matrix, or 1 and a factorisation; the CRC-32C of all
 *       before it
 *   <li>Entries: the layout: 1 for "by rows", plus 2 for complex; the numbers, a complex one as its
 *       two parts. The shape follows from what came before, where a complex row or column counts
 *       twice. A complex block without the 2 holds its whole real form
 *   <li>Tree: the size; the caller's index at each position; the dimension; then from the root,
 *       depth first: lower and upper corner, and the first child's size or 0; † 8 bytes of a
 *       fingerprint of the mesh or points
 *   <li>Basis: a tree; for each cluster, children first: its rank, and the entries of V_t or of the
 *       stacked transfer matrices
 *   <li>Matrix: flags for complex, symmetric and transposed; η; the measured error or NaN; † the
 *       absolute error and the largest tolerance of all steps that made it; the row basis and,
 *       unless symmetric, the column basis; for each block, level by level, a flag for admissible;
 *       for each leaf, by row cluster and without the upper half of a symmetric matrix, a flag for
 *       "not zero" and its entries
 *   <li>Factorisation: flags for complex and symmetric; the error; † the same two numbers of the
 *       matrix; a tree; the work vector's length; the number of waves; for each, its number of
 *       steps and the steps
 *   <li>Step: 1, length, from, to; or 0, size, place, left scaling, a flag for "right is the same"
 *       or else the right one, log det, a flag for a negative sign, the number of neighbours, each
 *       one's place and length, the numbers of panels and of their columns, and the panels
 * </ul>
 *
 * <p>Format 1 lacks what is marked †, and has no complex symmetric matrices. Without a fingerprint,
 * its trees are compared by their order and boxes.
 */
@NullMarked
package org.h2bem.core.internal.storage;

import org.jspecify.annotations.NullMarked;

/**
 * The points by which all objects are ordered, and the range of them that a tablet serves. The cluster map only routes:
 * what a tablet answers for is decided by a row of its own table.
 */
@NullMarked
package io.octavo.cluster.range;

import org.jspecify.annotations.NullMarked;

/**
 * The cluster map as an immutable value, and what its groups survive. It reads and writes nothing, so the
 * labels of a lone node and a replicated log can hold it alike.
 */
@NullMarked
package io.octavo.cluster.map;

import org.jspecify.annotations.NullMarked;

/**
 * Verified streaming, after the bao format: the upper part of an input's BLAKE3 tree, kept apart from the input, and
 * proofs that tie any range to the root hash. It knows nothing of where either is stored.
 */
@NullMarked
package io.octavo.cluster.bao;

import org.jspecify.annotations.NullMarked;

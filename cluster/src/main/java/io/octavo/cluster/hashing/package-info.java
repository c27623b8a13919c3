/**
 * Builds in the background the BLAKE3 trees that no upload has brought along: those of multipart objects, and of what a
 * bucket held before it was verified. All its state is in the tablets, so any node can go on where another has stopped.
 */
@NullMarked
package io.octavo.cluster.hashing;

import org.jspecify.annotations.NullMarked;

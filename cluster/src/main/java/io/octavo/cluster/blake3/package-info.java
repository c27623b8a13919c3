/** The BLAKE3 hash function, with its tree in the open. It touches no disk and no thread. */
@NullMarked
package io.octavo.cluster.blake3;

import org.jspecify.annotations.NullMarked;

/** What the store keeps to vouch for the bytes of an object: its ETag, its checksum and its BLAKE3 hash. */
@NullMarked
package io.octavo.cluster.digest;

import org.jspecify.annotations.NullMarked;

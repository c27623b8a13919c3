/**
 * Where the bytes of objects lie: spans, the slices that they resolve to, and the rows that hold them, which are pages,
 * tails, mixed blobs and deletion markers. It reads and writes rows for its caller, and starts no work of its own.
 */
@NullMarked
package io.octavo.cluster.span;

import org.jspecify.annotations.NullMarked;

/**
 * Where the bytes of objects lie, and what keeps them alive: spans and deletion markers in a tablet's rows; the
 * reservations and holds of transfers; and Flush, Cleanup, Compaction, Merging and the collector in the background. It
 * knows nothing of buckets and keys.
 */
@NullMarked
package io.octavo.cluster.content;

import org.jspecify.annotations.NullMarked;

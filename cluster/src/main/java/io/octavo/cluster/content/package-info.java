/**
 * Where the bytes of objects lie, and what keeps them alive: spans, tags and deletion markers in a tablet's rows;
 * reservations and holds in its memory; and Flush, Cleanup, Compaction and the collector in the background. It knows
 * nothing of buckets and keys.
 */
@NullMarked
package io.octavo.cluster.content;

import org.jspecify.annotations.NullMarked;

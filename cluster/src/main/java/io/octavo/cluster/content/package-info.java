/**
 * What keeps the bytes of objects alive, and gives their space back: the changes and reads of a tablet whose rows own
 * spans; the reservations and holds of transfers; and Flush, Cleanup, Compaction, Merging and the collector in the
 * background. It knows nothing of buckets and keys.
 */
@NullMarked
package io.octavo.cluster.content;

import org.jspecify.annotations.NullMarked;

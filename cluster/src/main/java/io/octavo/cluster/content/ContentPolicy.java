package io.octavo.cluster.content;

import io.octavo.cluster.span.MixedBlob;
import java.time.Duration;

/**
 * When a tablet's background work runs.
 *
 * @param mixedBlobBytes Flush starts as soon as it can fill a blob of this size
 * @param freshBytesMax small writes wait while this much is unflushed
 * @param flushInterval how long a smaller amount may stay in the fresh layer; appends are merged after half of it
 * @param reclaimInterval how often Cleanup, Compaction, Merging and the collector look for work when they found none
 */
public record ContentPolicy(int mixedBlobBytes, long freshBytesMax, Duration flushInterval, Duration reclaimInterval) {
    public static final ContentPolicy DEFAULT =
            new ContentPolicy(MixedBlob.BYTES_MAX, 32L << 20, Duration.ofSeconds(10), Duration.ofSeconds(2));

    /** How often a tablet asks after all its loans. That finds only what a crash has leaked. */
    public Duration auditInterval() {
        return reclaimInterval.multipliedBy(900);
    }
}

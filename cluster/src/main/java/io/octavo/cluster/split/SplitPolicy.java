package io.octavo.cluster.split;

/**
 * When a tablet splits.
 *
 * @param tableBytes the size that the rows of its objects may have
 * @param requestsASecond the load that it may bear for long, in a cluster that has a node to spare
 */
public record SplitPolicy(long tableBytes, long requestsASecond) {
    public static final SplitPolicy DEFAULT = new SplitPolicy(128L << 20, 1000);

    /** A lone node has no failover to keep short, and with fewer journals more changes share a sync. */
    public static final long LONE_TABLE_BYTES = 1L << 30;
}

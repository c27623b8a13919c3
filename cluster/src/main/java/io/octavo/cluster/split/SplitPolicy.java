package io.octavo.cluster.split;

/**
 * When and how a tablet splits.
 *
 * @param tableBytes the size that the rows of its objects may have
 * @param requestsASecond the load that it may bear for long, in a cluster that has a node to spare
 * @param liveCopiesMax how often a child tries to copy the table while its parent serves the range
 * @param lagBytes the range changes hands once a checkpoint of that copy lacks no more than this
 */
public record SplitPolicy(long tableBytes, long requestsASecond, int liveCopiesMax, long lagBytes) {
    public static final SplitPolicy DEFAULT = new SplitPolicy(128L << 20, 1000);

    /** A lone node has no failover to keep short, and with fewer journals more changes share a sync. */
    public static final long LONE_TABLE_BYTES = 1L << 30;

    public SplitPolicy(long tableBytes, long requestsASecond) {
        this(tableBytes, requestsASecond, 3, 2 << 20);
    }
}

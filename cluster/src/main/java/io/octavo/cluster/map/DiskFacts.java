package io.octavo.cluster.map;

/**
 * What planning needs to know of a disk besides its entry in the map. The sizes are 0 unless it serves.
 *
 * @param capacityBytes disks on one device each count their share of it
 * @param lastSlot the highest number that a slot on it has, whether or not the map names that slot
 */
public record DiskFacts(Condition condition, long capacityBytes, long usedBytes, long freeBytes, int lastSlot) {
    /** Whether a disk can be counted on. */
    public enum Condition {
        SERVING,
        /** Serving after it was dead, and not given slots until it has shown that it lasts. */
        RECOVERING,
        /** Out of service, and may yet return. */
        DOWN,
        /** Out of service for too long. */
        DEAD
    }

    public boolean serves() {
        return condition == Condition.SERVING || condition == Condition.RECOVERING;
    }
}

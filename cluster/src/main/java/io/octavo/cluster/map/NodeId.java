package io.octavo.cluster.map;

/** A process that serves disks. Ids are never reused. */
public record NodeId(int value) {
    @Override
    public String toString() {
        return Integer.toString(value);
    }
}

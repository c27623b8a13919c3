package io.octavo.cluster.model;

/**
 * What deduplication makes of a bucket, or of several.
 *
 * @param logicalBytes those of all versions and upload parts
 * @param storedBytes the same with each chunk counted once, before erasure coding
 */
public record Savings(long logicalBytes, long storedBytes) {
    public Savings plus(Savings other) {
        return new Savings(logicalBytes + other.logicalBytes, storedBytes + other.storedBytes);
    }
}

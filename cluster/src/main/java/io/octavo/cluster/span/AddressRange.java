package io.octavo.cluster.span;

/** Fresh addresses from {@code start} up to but not including {@code end}. */
public record AddressRange(long start, long end) {
    public int length() {
        return Math.toIntExact(end - start);
    }
}

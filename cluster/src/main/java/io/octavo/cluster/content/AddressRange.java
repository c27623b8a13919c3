package io.octavo.cluster.content;

/** Fresh addresses from {@code start} up to but not including {@code end}. */
record AddressRange(long start, long end) {
    int length() {
        return Math.toIntExact(end - start);
    }
}

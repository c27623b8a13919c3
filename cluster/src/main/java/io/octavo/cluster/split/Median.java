package io.octavo.cluster.split;

import io.octavo.storage.bytes.Bytes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Where to divide a range, given a fair sample of its points. */
final class Median {
    private Median() {}

    /**
     * The shortest point that has about half of the sample before it, and at least one on each side. It goes into the
     * cluster map, so it should not spell out a whole key.
     */
    static Optional<Bytes> of(List<Bytes> sample) {
        List<Bytes> sorted = sample.stream().sorted().toList();
        return IntStream.range(1, sorted.size())
                .filter(index -> !sorted.get(index - 1).equals(sorted.get(index)))
                .boxed()
                .min(Comparator.comparingInt(index -> Math.abs(2 * index - sorted.size())))
                .map(index -> between(sorted.get(index - 1), sorted.get(index)));
    }

    private static Bytes between(Bytes lower, Bytes upper) {
        int length = Long.BYTES;
        while (upper.slice(0, length).compareTo(lower) <= 0) {
            length++;
        }
        return upper.slice(0, length).copy();
    }
}

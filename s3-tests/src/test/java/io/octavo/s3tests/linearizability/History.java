package io.octavo.s3tests.linearizability;

import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** All that the clients of one new bucket have asked and been told. Many threads may add to it. */
final class History {
    private static final int VIOLATIONS_SHOWN = 3;

    private final Instant start = Instant.now();
    private final long startNanos = System.nanoTime();
    private final ConcurrentNavigableMap<String, Queue<Operation>> byKey = new ConcurrentSkipListMap<>();
    private final Queue<String> wrongAnswers = new ConcurrentLinkedQueue<>();

    long nowNanos() {
        return System.nanoTime() - startNanos;
    }

    /** To be called before a key is written, so that a listing that omits it is held to that. */
    void expect(String key) {
        operationsOn(key);
    }

    void add(String key, Operation operation) {
        operationsOn(key).add(operation);
    }

    void add(String origin, Listing listing, long beginNanos, long endNanos) {
        if (!listing.isInOrder()) {
            addWrongAnswer(origin + " is out of order or repeats a key: " + listing);
            return;
        }
        listing.reads(keys())
                .forEach((key, value) -> add(key, new Operation(origin, new Effect.Read(value), beginNanos, endNanos)));
    }

    /** For an answer that is wrong whatever the order. */
    void addWrongAnswer(String description) {
        wrongAnswers.add("At " + Instant.now() + ", " + description);
    }

    NavigableSet<String> keys() {
        return byKey.keySet();
    }

    List<Operation> of(String key) {
        return List.copyOf(operationsOn(key));
    }

    /** The first few; none if the history is linearizable. */
    List<String> violations() {
        Stream<String> counterExamples = keys().stream()
                .flatMap(key -> Register.firstImpossible(of(key)).stream()
                        .map(impossible -> new CounterExample(key, impossible, of(key)) + "\nSecond 0 is " + start));
        return Stream.concat(wrongAnswers.stream(), counterExamples)
                .limit(VIOLATIONS_SHOWN)
                .toList();
    }

    private Queue<Operation> operationsOn(String key) {
        return byKey.computeIfAbsent(key, _ -> new ConcurrentLinkedQueue<>());
    }
}

package io.octavo.s3tests.linearizability;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An answer that no order explains, among the few operations that bear on it. */
record CounterExample(String key, Operation impossible, List<Operation> history) {
    private static final int RECENT = 6;
    private static final int OVERLAPPING = 10;

    @Override
    public String toString() {
        List<Operation> earlier = history.stream()
                .filter(operation -> operation.endNanos() < impossible.beginNanos())
                .sorted(Comparator.comparingLong(Operation::endNanos).reversed())
                .toList();
        List<Operation> overlapping = history.stream()
                .filter(operation -> operation.endNanos() >= impossible.beginNanos()
                        && operation.beginNanos() <= impossible.endNanos())
                .sorted(Comparator.comparingLong(Operation::beginNanos).reversed())
                .toList();
        List<Operation> shown = Stream.of(
                        Stream.of(impossible),
                        history.stream().filter(this::writesWhatWasExpected),
                        earlier.stream().limit(RECENT),
                        earlier.stream().filter(CounterExample::writes).limit(2),
                        overlapping.stream().limit(OVERLAPPING))
                .flatMap(operations -> operations)
                .distinct()
                .sorted(Comparator.comparingLong(Operation::beginNanos))
                .toList();
        return shown.stream()
                .map(operation -> (operation.equals(impossible) ? "> " : "  ") + operation)
                .collect(Collectors.joining(
                        "\n",
                        "No order explains the marked answer for %s (%d of its %d operations, in seconds):\n"
                                .formatted(key, shown.size(), history.size()),
                        ""));
    }

    private boolean writesWhatWasExpected(Operation operation) {
        long expected = impossible.effect().expected();
        return expected != Effect.ABSENT && operation.effect().leaves(Effect.ABSENT) == expected;
    }

    private static boolean writes(Operation operation) {
        return operation.effect() instanceof Effect.Write || operation.effect() instanceof Effect.Swap;
    }
}

package io.octavo.s3tests.linearizability;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.SharedServerTest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.Test;

class LoneNodeTest extends SharedServerTest {
    @Test
    void aRealHistoryIsAcceptedUntilOneOfItsReadsIsMadeStale() {
        History real;
        try (Workload workload = new Workload(bucket.name(), 2, 1)) {
            workload.startThrough("lone", endpoint, 8);
            workload.awaitAnswers("lone", 800);
            workload.assertLinearizable(endpoint);
            workload.assertEachKindAnswered(5);
            real = workload.history();
        }

        String key = real.keys().first();
        List<Operation> operations = new ArrayList<>(real.of(key));
        Operation read = operations.removeLast();
        Operation overwritten = operations.stream()
                .filter(first -> isPut(first)
                        && operations.stream()
                                .anyMatch(second -> isPut(second)
                                        && first.endNanos() < second.beginNanos()
                                        && second.endNanos() < read.beginNanos()))
                .findFirst()
                .orElseThrow();
        Operation stale = read.with(new Effect.Read(overwritten.effect().leaves(Effect.ABSENT)));
        History spoiled = new History();
        operations.forEach(operation -> spoiled.add(key, operation));
        spoiled.add(key, stale);

        assertThat(read.effect()).isInstanceOf(Effect.Read.class);
        assertThat(spoiled.violations()).hasSize(1);
        System.out.println(spoiled.violations().getFirst());
        assertThat(spoiled.violations().getFirst())
                .contains("> " + stale, overwritten.toString())
                .satisfies(text -> assertThat(text.lines()).hasSizeLessThan(25));
    }

    @Test
    void anObjectThatNoClientWroteIsAWrongAnswer() {
        bucket.put("key", new byte[100]);
        History history = new History();
        try (RecordingClient client =
                new RecordingClient("lone", endpoint, bucket.name(), history, new Values(), new HashMap<>())) {
            client.get("key");
            client.head("key");
            client.list("", 10);
        }
        assertThat(history.violations()).hasSize(3).allMatch(text -> text.contains("nobody wrote 100 bytes"));
    }

    private static boolean isPut(Operation operation) {
        return operation.effect() instanceof Effect.Write(long value) && value != Effect.ABSENT;
    }
}

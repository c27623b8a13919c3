package io.octavo.s3tests.nodes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LogsTest {
    @Test
    void findsEachErrorOnceWithItsStackTrace() {
        Logs logs = new Logs();
        logs.add("node1", """
                WARNING: Using incubator modules
                2026-01-01T00:00:00.000Z WARN  Disk: the key ERROR is fine
                2026-01-01T00:00:01.000Z ERROR Tablet: failed
                \tat somewhere
                2026-01-01T00:00:02.000Z INFO  Tablet: booted
                """);
        logs.add("node2", "Exception in thread \"main\"\n");

        assertThat(logs.print())
                .containsExactly(
                        "node1   2026-01-01T00:00:01.000Z ERROR Tablet: failed\n\tat somewhere",
                        "node2   Exception in thread \"main\"");
        assertThat(logs.print()).isEmpty();
    }
}

package io.octavo.gateway.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.gateway.route.Target;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessLogTest {
    @TempDir
    Path folder;

    private static void request(Metrics metrics, String id, String key) {
        RequestTrace trace = metrics.requests().begin(id, InetAddress.ofLiteral("192.0.2.1"));
        trace.addressed(new Target("bucket", key, false));
        trace.end(200);
    }

    @Test
    void aKeyStaysTextOnOneLineAndALongOneIsCut() throws IOException {
        String key = "a\"}\n{\033[2J\u009b\u202e日本";
        Path file = Files.writeString(folder.resolve("log"), "{}\n");
        try (Metrics metrics = new Metrics(AccessLog.open(file))) {
            request(metrics, "1", key);
            request(metrics, "2", "k".repeat(5000));
        }
        List<String> lines = Files.readAllLines(file);
        assertThat(lines).hasSize(3).allMatch(line -> line.matches("[ -~]+"));
        assertThat(new ObjectMapper().readTree(lines.get(1)).path("key").asText())
                .isEqualTo(key);
        assertThat(new ObjectMapper().readTree(lines.get(2)).path("key").asText())
                .hasSize(1024);
    }

    @Test
    void aFileThatIsMovedAwayIsBegunAnew() throws IOException {
        Path file = folder.resolve("log");
        try (Metrics metrics = new Metrics(AccessLog.open(file))) {
            request(metrics, "first", "key");
            await().until(() -> Files.size(file) > 0);
            Files.move(file, folder.resolve("log.1"));
            request(metrics, "second", "key");
        }
        assertThat(folder.resolve("log.1")).content().hasLineCount(1).contains("first");
        assertThat(file).content().hasLineCount(1).contains("second");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void linesThatCannotBeWrittenAreCountedAndLaterOnesAreKept(boolean sameFileReturns) throws IOException {
        Path file = Files.createDirectory(folder.resolve("logs")).resolve("log");
        try (Metrics metrics = new Metrics(AccessLog.open(file))) {
            Files.move(file.getParent(), folder.resolve("gone"));
            request(metrics, "first", "key");
            await().until(() -> metrics.scrape().toUtf8().contains("octavo_access_log_dropped_total 1.0"));
            if (sameFileReturns) {
                Files.move(folder.resolve("gone"), file.getParent());
            } else {
                Files.createDirectory(file.getParent());
            }
            request(metrics, "second", "key");
        }
        assertThat(file).content().contains("second").doesNotContain("first");
    }
}

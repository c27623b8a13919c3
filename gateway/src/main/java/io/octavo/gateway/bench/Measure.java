package io.octavo.gateway.bench;

import io.octavo.gateway.command.ByteSize;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * One phase, in the shape of its JSON. Rates and latencies are of the requests that succeeded.
 *
 * @param errors the requests that the server turned away for the moment, as with a 503
 */
record Measure(
        String operation,
        long objectBytes,
        int clients,
        double seconds,
        long requests,
        long errors,
        double requestsPerSecond,
        double bytesPerSecond,
        double p50Millis,
        double p99Millis,
        double maxMillis) {
    private static final String HEADING = "%-9s %10s %9s %10s %9s %9s %9s %7s"
            .formatted("OPERATION", "SIZE", "REQUESTS", "A SECOND", "MiB/s", "P50 ms", "P99 ms", "ERRORS");

    static String table(List<Measure> measures) {
        return measures.stream().map(Measure::row).collect(Collectors.joining("\n", HEADING + "\n", ""));
    }

    private String row() {
        return String.format(
                Locale.ROOT,
                "%-9s %10s %9d %10.1f %9.1f %9.2f %9.2f %7d",
                operation,
                new ByteSize(objectBytes),
                requests,
                requestsPerSecond,
                bytesPerSecond / (1 << 20),
                p50Millis,
                p99Millis,
                errors);
    }
}

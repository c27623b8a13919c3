package io.octavo.gateway.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import java.net.InetAddress;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RequestMetersTest {
    private final Metrics metrics = new Metrics();
    private final RequestMeters meters = metrics.requests();

    private void took(String operation, int status, int millis) {
        meters.begin("id", InetAddress.getLoopbackAddress());
        meters.ended(operation, status, Duration.ofMillis(millis).toNanos());
    }

    @Test
    void countsAndTimesRequestsByOperationAndStatus() {
        took("GetObject", 200, 3);
        took("GetObject", 200, 30);
        took("GetObject", 404, 1);
        meters.begin("id", InetAddress.getLoopbackAddress()).end(400);

        assertThat(metrics.scrape().toUtf8().lines())
                .contains(
                        "octavo_requests_total{operation=\"GetObject\",status=\"200\"} 2.0",
                        "octavo_requests_total{operation=\"GetObject\",status=\"404\"} 1.0",
                        "octavo_requests_total{operation=\"Unknown\",status=\"400\"} 1.0",
                        "octavo_request_duration_seconds_bucket{operation=\"GetObject\",le=\"0.005\"} 2",
                        "octavo_requests_in_flight 0.0");
    }

    @Test
    void bytesCountBeforeTheirRequestEnds() {
        RequestTrace trace = meters.begin("id", InetAddress.getLoopbackAddress());
        trace.counting(() -> Bytes.utf8("seven b")).next();
        trace.sent(5);

        assertThat(metrics.scrape().toUtf8().lines())
                .contains(
                        "octavo_received_bytes_total 7.0",
                        "octavo_sent_bytes_total 5.0",
                        "octavo_requests_in_flight 1.0");
    }

    @Test
    void theTrafficOfASpanLeavesOutWhatCameBefore() {
        took("PutObject", 500, 900);
        Traffic before = meters.traffic();
        took("PutObject", 200, 6);
        took("GetObject", 200, 7);
        took("GetObject", 503, 40);
        took("GetObject", 200, 100_000);

        Traffic span = meters.traffic().since(before);

        assertThat(span.requests()).isEqualTo(4);
        assertThat(span.failures()).isEqualTo(1);
        assertThat(span.latency(0.25)).isEqualTo(Duration.ofNanos(7_500_000));
        assertThat(span.latency(0.75)).isEqualTo(Duration.ofMillis(50));
        assertThat(span.latency(0.99)).isEqualTo(Duration.ofMinutes(1));
        assertThat(span.since(span).latency(0.5)).isZero();
    }
}

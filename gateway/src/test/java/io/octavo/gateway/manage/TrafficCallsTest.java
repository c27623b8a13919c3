package io.octavo.gateway.manage;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.metrics.Traffic;
import java.time.Instant;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class TrafficCallsTest {
    private Instant now = Instant.ofEpochSecond(1_000_000);
    private Traffic totals = traffic(100, 4000);
    private final TrafficCalls calls = new TrafficCalls(() -> totals, () -> now);

    @Test
    void aSampleHasTheRatesSinceTheOneBeforeAndNoLatencyWithoutRequests() {
        totals = traffic(140, 12_000);
        sampleAfter(4);
        sampleAfter(2);

        assertThat(calls.recent().samples())
                .containsExactly(
                        new TrafficCalls.Sample(1_000_004_000, 10, 0, 2000, 0, 0.125, 0.2475),
                        new TrafficCalls.Sample(1_000_006_000, 0, 0, 0, 0, null, null));
    }

    @Test
    void onlyTheSpanIsKeptWhereverTheClockGoes() {
        for (int turn = 0; turn < 400; turn++) {
            sampleAfter(2);
        }
        assertThat(calls.recent().samples()).hasSize(151);

        sampleAfter(-3600);
        sampleAfter(2);
        assertThat(calls.recent().samples()).map(TrafficCalls.Sample::time).containsExactly(now.toEpochMilli());
    }

    private void sampleAfter(int seconds) {
        now = now.plusSeconds(seconds);
        calls.sample();
    }

    private static Traffic traffic(long requests, long received) {
        return new Traffic(requests, 0, received, 0, Collections.nCopies(Traffic.LATENCY_BOUNDS.size(), requests));
    }
}

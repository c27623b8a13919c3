package io.octavo.gateway.manage;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.admin.TestErrands;
import io.octavo.gateway.metrics.Traffic;
import java.time.Instant;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class TrafficCallsTest {
    private Instant now = Instant.ofEpochSecond(1_000_000);
    private Traffic totals = traffic(100, 4000);
    private Traffic otherTotals = traffic(0, 0);
    private final TestErrands nodes = new TestErrands();
    private final TrafficCalls calls = new TrafficCalls(() -> totals, () -> now, nodes.start(1));

    @Test
    void anotherNodesTrafficIsAddedWhateverItsClockSays() {
        TrafficCalls other = new TrafficCalls(() -> otherTotals, () -> now.minusSeconds(600), nodes.start(2));
        for (int turn = 1; turn <= 3; turn++) {
            otherTotals = traffic(otherTotals.requests() + 200L * turn, 0);
            now = now.plusSeconds(turn == 1 ? 2 : 1);
            other.sample();
            totals = traffic(totals.requests() + (turn == 1 ? 3 : 2), 4000);
            sampleAfter(1);
        }

        assertThat(calls.recent(0).nodes()).isEqualTo(2);
        assertThat(calls.recent(0).samples()).map(TrafficCalls.Sample::requests).containsExactly(101.0, 201.0, 301.0);
        assertThat(calls.recent(now.toEpochMilli() - 2000).samples())
                .map(TrafficCalls.Sample::requests)
                .containsExactly(301.0);
        nodes.stop(2);
        assertThat(calls.recent(0).nodes()).isEqualTo(1);
    }

    @Test
    void aSampleHasTheRatesSinceTheOneBeforeAndNoLatencyWithoutRequests() {
        totals = traffic(140, 12_000);
        sampleAfter(4);
        sampleAfter(2);

        assertThat(calls.recent(0).samples())
                .containsExactly(
                        new TrafficCalls.Sample(1_000_004_000, 10, 0, 2000, 0, 0.125, 0.2475),
                        new TrafficCalls.Sample(1_000_006_000, 0, 0, 0, 0, null, null));
    }

    @Test
    void onlyTheSpanIsKeptWhereverTheClockGoes() {
        for (int turn = 0; turn < 400; turn++) {
            sampleAfter(2);
        }
        assertThat(calls.recent(0).samples()).hasSize(151);

        sampleAfter(-3600);
        sampleAfter(2);
        assertThat(calls.recent(0).samples()).map(TrafficCalls.Sample::time).containsExactly(now.toEpochMilli());
    }

    private void sampleAfter(int seconds) {
        now = now.plusSeconds(seconds);
        calls.sample();
    }

    private static Traffic traffic(long requests, long received) {
        return new Traffic(requests, 0, received, 0, Collections.nCopies(Traffic.LATENCY_BOUNDS.size(), requests));
    }
}

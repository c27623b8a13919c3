package io.octavo.cluster.background;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.sim.SimulatedScheduler;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final Progress progress = new Progress(scheduler, Progress.Unit.BYTES);

    @Test
    void theFirstMomentGivesNoEstimate() {
        progress.expect(1000);
        scheduler.runFor(Duration.ofSeconds(1));
        progress.advance(1);
        assertThat(estimate()).isEmpty();

        scheduler.runFor(Duration.ofSeconds(3));
        progress.advance(199);
        assertThat(estimate()).contains(Duration.ofSeconds(16));
    }

    private Optional<Duration> estimate() {
        return progress.describe("Healing", null).map(Activity::left);
    }
}

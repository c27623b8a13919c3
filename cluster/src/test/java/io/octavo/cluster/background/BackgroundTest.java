package io.octavo.cluster.background;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.sim.SimulatedScheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BackgroundTest {
    private static final Duration STEP = Duration.ofMillis(100);

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final Background background = new Background(scheduler);
    private final Progress progress = background.progress(Progress.Unit.ITEMS);
    private int steps;

    @Test
    void takesAQuarterOfTheTimeWhileClientsAreBusyAndAllOfItAfterwards() {
        startWork(10_000);
        for (int tick = 0; tick < 2000; tick++) {
            background.noteClient();
            scheduler.runFor(Duration.ofMillis(10));
        }
        assertThat(steps).isBetween(50, 55);

        scheduler.runFor(Duration.ofSeconds(2));
        steps = 0;
        scheduler.runFor(Duration.ofSeconds(20));
        assertThat(steps).isEqualTo(200);
    }

    @Test
    void estimatesFromItsPaceAndIsNotListedOnceItIsDone() {
        startWork(1000);

        scheduler.runFor(Duration.ofSeconds(40));
        assertThat(background.activities())
                .containsExactly(new Activity("Work", Progress.Unit.ITEMS, 400, 1000, Duration.ofSeconds(60), null));
        scheduler.runFor(Duration.ofSeconds(61));
        assertThat(background.activities()).isEmpty();
    }

    @Test
    void showsWhyItIsHeldUpUntilItStops() {
        Routine routine = background.routine(
                "Work",
                STEP,
                progress,
                () -> CompletableFuture.failedFuture(new StorageException(Fault.FULL, "no room")));
        routine.start();

        scheduler.runFor(Duration.ofSeconds(1));
        assertThat(background.activities()).map(Activity::problem).containsExactly("no room");
        scheduler.await(routine.stop());
        assertThat(background.activities()).isEmpty();
    }

    private void startWork(int items) {
        progress.expect(items);
        background
                .routine(
                        "Work",
                        Duration.ofHours(1),
                        progress,
                        () -> scheduler.sleep(STEP).thenApply(_ -> {
                            steps++;
                            progress.advance(1);
                            progress.expect(progress.remaining());
                            return progress.remaining() > 0;
                        }))
                .wake();
    }
}

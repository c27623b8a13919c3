package io.octavo.storage.async;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.sim.SimulatedScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FuturesTest {
    @Test
    void repeatsAMillionTimesOnAFlatStack() {
        AtomicInteger steps = new AtomicInteger();

        Futures.await(Futures.repeat(() -> completedFuture(steps.incrementAndGet() < 1_000_000)));

        assertThat(steps).hasValue(1_000_000);
    }

    @Test
    void actsInTurnUntilTheFirstFailureAndThrowsThatItself() {
        SimulatedScheduler scheduler = new SimulatedScheduler(1);
        IllegalStateException failure = new IllegalStateException("the second");
        List<Integer> started = new ArrayList<>();

        CompletableFuture<Void> all = Futures.inTurn(List.of(1, 2, 3), item -> {
            started.add(item);
            return item == 2 ? failedFuture(failure) : scheduler.sleep(Duration.ofSeconds(1));
        });

        assertThat(started).containsExactly(1);
        assertThatThrownBy(() -> scheduler.await(all)).isSameAs(failure);
        assertThat(started).containsExactly(1, 2);
    }

    @Test
    void gathersResultsInTheOrderOfTheFutures() {
        CompletableFuture<String> slow = new CompletableFuture<>();
        CompletableFuture<List<String>> all = Futures.all(List.of(slow, completedFuture("b")));
        assertThat(all).isNotDone();

        slow.complete("a");

        assertThat(all).isCompletedWithValue(List.of("a", "b"));
    }

    @Test
    void boundedExecutorKeepsItsWidthAndOrderPastAFailingTask() {
        List<Runnable> threads = new ArrayList<>();
        List<Integer> ran = new ArrayList<>();
        Executor executor = new BoundedExecutor(threads::add, 2);
        executor.execute(() -> {
            throw new IllegalStateException("expected by the test");
        });
        IntStream.range(0, 4).forEach(number -> executor.execute(() -> ran.add(number)));

        assertThat(threads).hasSize(2);
        threads.getFirst().run();
        assertThat(ran).containsExactly(0, 1, 2, 3);
    }
}

package io.octavo.cluster.wire;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.sim.SimulatedScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MemoryNetworkTest {
    private static final Call<Long, Long> ECHO =
            new Call<>(1, "echo", Call.Lane.REQUESTS, Format.NUMBER, Format.NUMBER);
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final MemoryNetwork network = new MemoryNetwork(scheduler, scheduler.random());
    private final List<Long> heard = new ArrayList<>();
    private final Network a = echoing(network.attach("a:1"));
    private final Network b = echoing(network.attach("b:1"));

    @Test
    void keepsALaneInOrderUnderDelayOnBothKindsOfScheduler() {
        assertInOrder(scheduler);
        heard.clear();
        try (SystemScheduler threads = new SystemScheduler()) {
            assertInOrder(threads);
        }
    }

    @Test
    void carriesFaultsAndHidesOtherFailures() {
        b.serve(ECHO, _ -> failedFuture(new StorageException(Fault.FENCED, "too old")));
        assertThatThrownBy(() -> ask(a, "b:1", 1)).matches(Fault.FENCED::isOf).hasMessage("too old");
        b.serve(ECHO, _ -> {
            throw new IllegalStateException("private");
        });
        assertThatThrownBy(() -> ask(a, "b:1", 1))
                .matches(Fault.UNAVAILABLE::isOf)
                .hasMessageNotContaining("private");
    }

    @Test
    void aCutDropsQuestionsAndAnswersThatTravelOneWay() {
        network.cut("a:1", "b:1");
        assertThatThrownBy(() -> ask(a, "b:1", 1)).hasMessageContaining("in time");
        assertThatThrownBy(() -> ask(b, "a:1", 2)).hasMessageContaining("in time");
        network.heal("a:1", "b:1");
        network.isolate("b:1");
        assertThatThrownBy(() -> ask(b, "a:1", 3)).hasMessageContaining("in time");
        ask(b, "b:1", 4);
        network.heal();
        ask(a, "b:1", 5);
        assertThat(heard).containsExactly(2L, 4L, 5L);
    }

    @Test
    void carriesOutACallWhoseAnswerIsLostOrWhoseCallerHasGivenUp() {
        network.loseQuestions("a:1", "b:1", 1);
        assertThatThrownBy(() -> ask(a, "b:1", 1)).matches(Fault.UNAVAILABLE::isOf);
        network.heal();
        network.loseAnswers("a:1", "b:1", 1);
        assertThatThrownBy(() -> ask(a, "b:1", 2)).matches(Fault.UNAVAILABLE::isOf);
        network.heal();
        network.delay("a:1", "b:1", SECOND.multipliedBy(2), SECOND.multipliedBy(3));
        assertThatThrownBy(() -> ask(a, "b:1", 3)).matches(Fault.UNAVAILABLE::isOf);
        assertThat(heard).containsExactly(2L);
        scheduler.runFor(SECOND.multipliedBy(3));
        assertThat(heard).containsExactly(2L, 3L);
    }

    @Test
    void aKilledEndpointFailsAtOnceAndItsSuccessorHearsNothingMeantForIt() {
        CompletableFuture<Long> underWay = a.call("b:1", ECHO, 1L, SECOND);
        network.detach("b:1");
        CompletableFuture<Long> refused = a.call("b:1", ECHO, 2L, SECOND);
        echoing(network.attach("b:1"));
        assertThatThrownBy(() -> scheduler.await(underWay)).hasMessageContaining("has stopped");
        assertThatThrownBy(() -> scheduler.await(refused)).hasMessageContaining("nothing listens");
        assertThatThrownBy(() -> ask(b, "a:1", 3)).hasMessageContaining("has stopped");
        ask(a, "b:1", 4);
        assertThat(heard).containsExactly(4L);
    }

    private void assertInOrder(Scheduler on) {
        MemoryNetwork jittery = new MemoryNetwork(on, new Random(1));
        jittery.delay(MemoryNetwork.ANY, MemoryNetwork.ANY, Duration.ZERO, Duration.ofMillis(5));
        Network caller = jittery.attach("a:1");
        echoing(jittery.attach("b:1"));
        List<Long> numbers = LongStream.range(0, 200).boxed().toList();
        List<CompletableFuture<Long>> answers = numbers.stream()
                .map(number -> caller.call("b:1", ECHO, number, Duration.ofMinutes(1)))
                .toList();
        assertThat(on.await(Futures.all(answers))).isEqualTo(numbers);
        assertThat(heard).isEqualTo(numbers);
    }

    private Network echoing(Network endpoint) {
        endpoint.serve(ECHO, number -> {
            heard.add(number);
            return completedFuture(number);
        });
        return endpoint;
    }

    private void ask(Network caller, String address, long number) {
        assertThat(scheduler.await(caller.call(address, ECHO, number, SECOND))).isEqualTo(number);
    }
}

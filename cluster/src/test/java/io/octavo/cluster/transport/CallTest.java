package io.octavo.cluster.transport;

import static io.octavo.cluster.transport.Nodes.COUNT;
import static io.octavo.cluster.transport.Nodes.ECHO;
import static io.octavo.cluster.transport.Nodes.MIB;
import static io.octavo.cluster.transport.Nodes.PATIENCE;
import static io.octavo.cluster.transport.Nodes.SECRET;
import static io.octavo.cluster.transport.Nodes.TIMELESS;
import static io.octavo.cluster.transport.Nodes.WORK;
import static io.octavo.cluster.transport.Nodes.echo;
import static io.octavo.cluster.transport.Nodes.noise;
import static io.octavo.cluster.transport.Nodes.port;
import static io.octavo.cluster.transport.Nodes.reach;
import static io.octavo.cluster.transport.Nodes.soon;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

class CallTest {
    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final VertxNetwork a = nodes.start();
    private final VertxNetwork b = nodes.start();

    @Test
    void carriesEverySizeUpToTheLargestAndRefusesMore() {
        for (int size : new int[] {0, 1, 16_383, 16_384, 16_385, 262_144, MIB, 4 * MIB + 1, 64 * MIB - 4}) {
            assertThat(echo(a, b.address(), noise(size))).isEqualTo(noise(size));
        }
        Bytes tooLarge = Bytes.wrap(new byte[64 * MIB - 3]);
        b.serve(WORK, _ -> completedFuture(tooLarge));
        assertThatThrownBy(() -> echo(a, b.address(), tooLarge))
                .matches(Fault.UNAVAILABLE::isOf)
                .hasMessageContaining("a question of 67108865 bytes is too large");
        assertThatThrownBy(() -> work(b)).hasMessageContaining("an answer of 67108865 bytes is too large");
        assertThat(a.unsentBytes() + b.unsentBytes()).isZero();
    }

    @Test
    void aLaneIsHandledInOrderAndAnswersFindTheirCallsInAnyOrder() {
        for (VertxNetwork callee : List.of(a, b)) {
            List<Long> heard = new ArrayList<>();
            CompletableFuture<Void> last = new CompletableFuture<>();
            callee.serve(COUNT, number -> {
                heard.add(number);
                if (number == 2_999) {
                    last.complete(null);
                }
                return number % 10 == 0 ? last.thenApply(_ -> number) : completedFuture(number);
            });
            List<Long> numbers = LongStream.range(0, 3_000).boxed().toList();
            List<CompletableFuture<Long>> answers = numbers.stream()
                    .map(number -> a.call(callee.address(), COUNT, number, PATIENCE))
                    .toList();
            assertThat(Futures.all(answers).join()).isEqualTo(numbers);
            assertThat(heard).isEqualTo(numbers);
        }
    }

    @Test
    void failuresConcernOnlyTheirOwnCall() {
        for (VertxNetwork callee : List.of(a, b)) {
            assertThatThrownBy(() -> work(callee))
                    .matches(Fault.UNAVAILABLE::isOf)
                    .hasMessageContaining("does not answer call 2");
            for (Fault fault : Fault.values()) {
                callee.serve(WORK, _ -> CompletableFuture.failedFuture(new StorageException(fault, "größer")));
                assertThatThrownBy(() -> work(callee)).matches(fault::isOf).hasMessage("größer");
            }
            callee.serve(WORK, _ -> {
                throw new IllegalStateException("private");
            });
            assertThatThrownBy(() -> work(callee))
                    .matches(Fault.UNAVAILABLE::isOf)
                    .hasMessageNotContaining("private");
            callee.serve(new Call<>(2, "work", Call.Lane.BULK, Format.BYTES, Format.NUMBER), _ -> completedFuture(9L));
            assertThatThrownBy(() -> work(callee))
                    .matches(Fault.UNAVAILABLE::isOf)
                    .hasCauseInstanceOf(FormatException.class);
            assertThat(echo(a, callee.address(), noise(5))).isEqualTo(noise(5));
        }
    }

    @Test
    void aCallFailsAtItsDeadlineAndItsLateAnswerIsDropped() {
        for (VertxNetwork callee : List.of(a, b)) {
            CompletableFuture<Bytes> late = new CompletableFuture<>();
            callee.serve(WORK, _ -> late);
            reach(a, callee.address());
            assertThatThrownBy(() -> Futures.await(a.call(callee.address(), WORK, Bytes.EMPTY, Duration.ofMillis(30))))
                    .matches(Fault.UNAVAILABLE::isOf)
                    .hasMessage(callee.address() + " did not answer 'work' within 30 ms");
            late.complete(noise(1));
            assertThat(echo(a, callee.address(), noise(2))).isEqualTo(noise(2));
        }
    }

    @Test
    void aPeerThatStopsFailsItsCallsAndIsReachedWhenItReturns() {
        AtomicInteger heard = new AtomicInteger();
        Function<Bytes, CompletableFuture<Bytes>> hang = _ -> {
            heard.incrementAndGet();
            return new CompletableFuture<>();
        };
        b.serve(WORK, hang);
        CompletableFuture<Bytes> underWay = a.call(b.address(), WORK, Bytes.EMPTY, PATIENCE);
        soon().until(() -> heard.get() == 1);
        b.close();
        assertThatThrownBy(() -> Futures.await(underWay))
                .matches(Fault.UNAVAILABLE::isOf)
                .hasMessageContaining("cannot reach");
        assertThatThrownBy(() -> work(b)).hasMessageContaining("cannot reach " + b.address());
        nodes.startAt(b.address(), SECRET, TIMELESS).serve(WORK, hang);
        reach(a, b.address());
        assertThat(heard).hasValue(1);
    }

    @Test
    void closingFailsWhatWaitsAndWhatComesLater() {
        a.serve(WORK, _ -> new CompletableFuture<>());
        CompletableFuture<Bytes> waiting = a.call(a.address(), WORK, Bytes.EMPTY, PATIENCE);
        a.close();
        assertThatThrownBy(() -> Futures.await(waiting)).hasMessageContaining("is stopping");
        assertThatThrownBy(() -> work(b)).matches(Fault.UNAVAILABLE::isOf).hasMessageContaining("is stopping");
    }

    @Test
    void addressesMayBeNamesAndBadOnesAreNamed() {
        assertThat(echo(a, "localhost:" + port(b), noise(3))).isEqualTo(noise(3));
        assertThat(HostPort.parse("[::1]:7")).isEqualTo(new HostPort("::1", 7));
        for (String bad : List.of("host", "::1:7", "host:0", "host:65536")) {
            assertThatThrownBy(() -> echo(a, bad, Bytes.EMPTY))
                    .matches(Fault.UNAVAILABLE::isOf)
                    .hasMessageContaining("'" + bad + "' is not HOST:PORT");
        }
        assertThatThrownBy(() -> VertxNetwork.start(new TransportOptions(b.address(), b.address(), SECRET)))
                .hasMessageContaining("cannot listen for the cluster on " + b.address())
                .hasMessageContaining("in use");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void connectionsComeFromTheHostThatItListensOn() throws IOException {
        VertxNetwork other = nodes.startAt("127.0.0.2:" + port(a), SECRET, TIMELESS);
        ServerSocket peer = nodes.closing(RawPeer.listen());
        var _ = other.call("127.0.0.1:" + peer.getLocalPort(), ECHO, Bytes.EMPTY, PATIENCE);
        assertThat(nodes.closing(RawPeer.over(peer.accept()))
                        .socket()
                        .getInetAddress()
                        .getHostAddress())
                .isEqualTo("127.0.0.2");
    }

    private Bytes work(Network callee) {
        return Futures.await(a.call(callee.address(), WORK, Bytes.EMPTY, PATIENCE));
    }
}

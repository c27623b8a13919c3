package io.octavo.cluster.transport;

import static io.octavo.cluster.transport.Nodes.COUNT;
import static io.octavo.cluster.transport.Nodes.ECHO;
import static io.octavo.cluster.transport.Nodes.MIB;
import static io.octavo.cluster.transport.Nodes.PATIENCE;
import static io.octavo.cluster.transport.Nodes.TIMELESS;
import static io.octavo.cluster.transport.Nodes.WORK;
import static io.octavo.cluster.transport.Nodes.echo;
import static io.octavo.cluster.transport.Nodes.noise;
import static io.octavo.cluster.transport.Nodes.soon;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.wire.Format;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PressureTest {
    private static final Bytes PART = noise(MIB);

    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final VertxNetwork a = nodes.start();

    @Test
    void questionsForAStoppedPeerAreBoundedAndDroppedAtTheirDeadline() throws IOException {
        ServerSocket server = nodes.closing(RawPeer.listen());
        String stopped = "127.0.0.1:" + server.getLocalPort();
        List<CompletableFuture<Bytes>> expiring = IntStream.range(0, 20)
                .mapToObj(_ -> a.call(stopped, WORK, PART, Duration.ofMillis(20)))
                .toList();
        soon().until(() -> expiring.stream().allMatch(CompletableFuture::isCompletedExceptionally));
        assertThat(a.unsentBytes()).isZero();

        assertThat(flood(stopped)).isEqualTo(31);
        RawPeer peer = nodes.closing(RawPeer.over(server.accept())).greet();
        assertThat(peer.read()).isEqualTo(new Frame.Question(20, ECHO.code(), Format.BYTES.encode(PART)));
        assertThat(flood(stopped)).isLessThan(31);
        assertThat(a.unsentBytes()).isLessThanOrEqualTo(TIMELESS.queueBytes());
    }

    @Test
    void stoppedPeersShareOneBoundAndLeaveRoomForTheOthers() throws IOException {
        for (int i = 0; i < 5; i++) {
            flood("127.0.0.1:" + nodes.closing(RawPeer.listen()).getLocalPort());
        }
        assertThat(a.unsentBytes()).isBetween(TIMELESS.nodeBytes(), TIMELESS.nodeBytes() + 3 * TIMELESS.assuredBytes());
        assertThat(echo(a, nodes.start().address(), PART)).isEqualTo(PART);
    }

    @Test
    void callsBeyondTheBoundAreRefusedAtOnceUntilSomeAreAnswered() {
        VertxNetwork b = nodes.start();
        CompletableFuture<Long> gate = new CompletableFuture<>();
        b.serve(COUNT, _ -> gate);
        List<CompletableFuture<Long>> calls = IntStream.range(0, TIMELESS.calls())
                .mapToObj(_ -> a.call(b.address(), COUNT, 0L, PATIENCE))
                .toList();
        assertThat(a.call(b.address(), COUNT, 0L, PATIENCE).exceptionNow()).matches(Fault.OVERLOADED::isOf);
        assertThat(echo(a, b.address(), PART)).isEqualTo(PART);
        gate.complete(7L);
        assertThat(Futures.all(calls).join()).containsOnly(7L);
        assertThat(a.call(b.address(), COUNT, 0L, PATIENCE).join()).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource({"1, 16", "1048576, 8"})
    void aReceiverTakesNoMoreThanItsWindow(int size, int window) {
        VertxNetwork b = nodes.start();
        AtomicInteger heard = new AtomicInteger();
        CompletableFuture<Bytes> gate = new CompletableFuture<>();
        b.serve(WORK, _ -> {
            heard.incrementAndGet();
            return gate;
        });
        List<CompletableFuture<Bytes>> calls = IntStream.range(0, 24)
                .mapToObj(_ -> a.call(b.address(), WORK, PART.slice(0, size), PATIENCE))
                .toList();
        soon().during(Duration.ofMillis(100)).until(() -> heard.get() == window);
        gate.complete(Bytes.EMPTY);
        assertThat(Futures.all(calls).join()).hasSize(24);
    }

    @Test
    void aReceiverStopsReadingWhileItsAnswersAreNotTaken() throws IOException {
        AtomicInteger heard = new AtomicInteger();
        a.serve(WORK, _ -> {
            heard.incrementAndGet();
            return completedFuture(PART);
        });
        RawPeer stopped = ask(100);
        soon().during(Duration.ofMillis(100))
                .until(() -> a.unsentBytes() >= TIMELESS.windowBytes() && heard.get() < 100);
        for (int id = 0; id < 100; id++) {
            assertThat(stopped.read()).isEqualTo(new Frame.Answer(id, Format.BYTES.encode(PART)));
        }
    }

    @Test
    void answersThatWouldOutgrowTheBoundAreRefused() throws IOException {
        AtomicInteger heard = new AtomicInteger();
        CompletableFuture<Bytes> gate = new CompletableFuture<>();
        a.serve(WORK, _ -> {
            heard.incrementAndGet();
            return gate;
        });
        RawPeer stopped = ask(16);
        soon().until(() -> heard.get() == 16);
        gate.complete(noise(8 * MIB));
        List<Frame> replies = new ArrayList<>();
        while (replies.size() < 16) {
            assertThat(a.unsentBytes()).isLessThanOrEqualTo(TIMELESS.queueBytes());
            replies.add(stopped.read());
        }
        assertThat(replies).hasAtLeastOneElementOfType(Frame.Answer.class);
        assertThat(replies)
                .anyMatch(reply -> reply instanceof Frame.Failure failure && failure.fault() == Fault.OVERLOADED);
    }

    private RawPeer ask(int questions) throws IOException {
        RawPeer peer = nodes.closing(RawPeer.dial(RawPeer.MEMBER, a)).greet();
        for (int id = 0; id < questions; id++) {
            peer.send(new Frame.Question(id, WORK.code(), Format.BYTES.encode(Bytes.EMPTY)));
        }
        return peer;
    }

    /** Sends parts until one is refused, and counts those before it. */
    private int flood(String address) {
        for (int taken = 0; taken < 200; taken++) {
            CompletableFuture<Bytes> answer = a.call(address, ECHO, PART, PATIENCE);
            if (answer.isDone()) {
                assertThat(answer.exceptionNow()).matches(Fault.OVERLOADED::isOf);
                return taken;
            }
        }
        throw new AssertionError("no part was refused");
    }
}

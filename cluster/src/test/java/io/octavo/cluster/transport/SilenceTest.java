package io.octavo.cluster.transport;

import static io.octavo.cluster.transport.Nodes.ECHO;
import static io.octavo.cluster.transport.Nodes.HASTY;
import static io.octavo.cluster.transport.Nodes.MIB;
import static io.octavo.cluster.transport.Nodes.PATIENCE;
import static io.octavo.cluster.transport.Nodes.WORK;
import static io.octavo.cluster.transport.Nodes.echo;
import static io.octavo.cluster.transport.Nodes.noise;
import static io.octavo.cluster.transport.Nodes.reach;
import static io.octavo.cluster.transport.Nodes.soon;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SilenceTest {
    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final VertxNetwork a = nodes.start(HASTY);
    private final VertxNetwork b = nodes.start(HASTY);

    @Test
    void bothEndsGiveUpASilentConnectionButNotOneWithASlowHandler() throws IOException {
        Relay relay = nodes.closing(new Relay(b));
        CompletableFuture<Bytes> slowHandler = new CompletableFuture<>();
        b.serve(WORK, _ -> slowHandler);
        reach(a, b.address());
        CompletableFuture<Bytes> slow = a.call(b.address(), WORK, Bytes.EMPTY, PATIENCE);
        RawPeer stranger = nodes.closing(RawPeer.dialPlain(b));

        reach(a, relay.address());
        relay.blackHole();
        assertThatThrownBy(() -> echo(a, relay.address(), Bytes.EMPTY))
                .matches(Fault.UNAVAILABLE::isOf)
                .hasMessageContaining("it has fallen silent");
        soon().until(() -> relay.hangUps() >= 2);
        reach(a, relay.address());

        // A stranger is given longer than a silent member, so the slow call has outlasted that too.
        assertThat(stranger.rest()).isEqualTo(Bytes.EMPTY);
        slowHandler.complete(noise(1));
        assertThat(Futures.await(slow)).isEqualTo(noise(1));
    }

    @Test
    void aCallerThatTakesNoAnswersIsCutOffAndTheyAreFreed() throws IOException {
        reach(a, b.address());
        Bytes part = noise(MIB);
        b.serve(WORK, _ -> completedFuture(part));
        RawPeer stopped = nodes.closing(RawPeer.dial(RawPeer.MEMBER, b)).greet();
        for (int id = 0; id < 200; id++) {
            stopped.send(new Frame.Question(id, WORK.code(), Format.BYTES.encode(Bytes.EMPTY)));
        }
        soon().untilAsserted(() ->
                assertThatThrownBy(() -> stopped.send(new Frame.Ping())).isInstanceOf(IOException.class));
        soon().until(() -> b.unsentBytes() == 0);
    }

    @Test
    void callsThatHangOrCallBackDoNotHoldUpTheirLane() {
        b.serve(WORK, _ -> new CompletableFuture<>());
        reach(a, b.address());
        reach(b, a.address());
        int moreThanAWindow = 3 * HASTY.windowCalls(Call.Lane.BULK);
        for (int i = 0; i < moreThanAWindow; i++) {
            var _ = a.call(b.address(), WORK, Bytes.EMPTY, PATIENCE);
        }
        assertThat(echo(a, b.address(), noise(1))).isEqualTo(noise(1));

        b.serve(WORK, bytes -> b.call(a.address(), WORK, bytes, PATIENCE));
        a.serve(WORK, bytes -> a.call(b.address(), ECHO, bytes, PATIENCE));
        List<CompletableFuture<Bytes>> circles = IntStream.range(0, moreThanAWindow)
                .mapToObj(_ -> a.call(b.address(), WORK, noise(9), PATIENCE))
                .toList();
        assertThat(Futures.all(circles).join()).containsOnly(noise(9));
    }
}

package io.octavo.cluster.transport;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts nodes on loopback for one test, and closes them after it. */
final class Nodes implements AfterEachCallback {
    static final int MIB = Limits.MIB;
    static final Duration PATIENCE = Duration.ofSeconds(60);
    static final ClusterSecret SECRET = new ClusterSecret("0123456789abcdef0123456789abcdef");

    /** Time stands still: nothing is closed for silence, and a question counts until it is answered. */
    static final Limits TIMELESS = new Limits(Duration.ofHours(1), 32 * MIB, 4096, 256);

    static final Limits HASTY = new Limits(Duration.ofMillis(80), 32 * MIB, 4096, 256);

    static final Call<Bytes, Bytes> ECHO = new Call<>(1, "echo", Call.Lane.BULK, Format.BYTES, Format.BYTES);
    static final Call<Bytes, Bytes> WORK = new Call<>(2, "work", Call.Lane.BULK, Format.BYTES, Format.BYTES);
    static final Call<Long, Long> COUNT = new Call<>(3, "count", Call.Lane.CONTROL, Format.NUMBER, Format.NUMBER);

    /** Below the ports that the kernel hands out, so that none is taken while its node restarts. */
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(12_000 + (int) (ProcessHandle.current().pid() % 40) * 100);

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    VertxNetwork start() {
        return start(TIMELESS);
    }

    VertxNetwork start(Limits limits) {
        return start(SECRET, limits);
    }

    VertxNetwork start(ClusterSecret secret, Limits limits) {
        for (int attempt = 0; ; attempt++) {
            try {
                return startAt("127.0.0.1:" + NEXT_PORT.getAndIncrement(), secret, limits);
            } catch (UncheckedIOException taken) {
                if (attempt == 100) {
                    throw taken;
                }
            }
        }
    }

    VertxNetwork startAt(String address, ClusterSecret secret, Limits limits) {
        VertxNetwork node = closing(VertxNetwork.start(new TransportOptions(address, address, secret), limits));
        node.serve(ECHO, bytes -> completedFuture(bytes));
        return node;
    }

    <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    static Bytes echo(Network caller, String address, Bytes bytes) {
        return Futures.await(caller.call(address, ECHO, bytes, PATIENCE));
    }

    /** Waits until the bulk lane is connected. */
    static void reach(Network caller, String address) {
        soon().ignoreException(StorageException.class)
                .until(() -> echo(caller, address, Bytes.EMPTY).isEmpty());
    }

    static ConditionFactory soon() {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(PATIENCE);
    }

    static Bytes noise(int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(length).nextBytes(bytes);
        return Bytes.wrap(bytes);
    }

    static int port(Network node) {
        return HostPort.parse(node.address()).port();
    }
}

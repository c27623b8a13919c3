package io.octavo.gateway.http;

import io.netty.channel.ChannelHandlerContext;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.impl.HttpServerConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** A client's connection: whether it is idle, and the controls over its socket that Vert.x's own API lacks. */
final class Connection {
    private static final InetAddress UNKNOWN = InetAddress.ofLiteral("0.0.0.0");

    private final ChannelHandlerContext socket;
    private final InetAddress client;
    private final AtomicInteger requests = new AtomicInteger();
    private volatile long idleSinceNanos = System.nanoTime();

    Connection(HttpConnection connection) {
        this.socket = ((HttpServerConnection) connection).channelHandlerContext();
        // A socket that was reset as it was accepted has no address any more, and will bring no request.
        this.client =
                socket.channel().remoteAddress() instanceof InetSocketAddress address ? address.getAddress() : UNKNOWN;
    }

    InetAddress client() {
        return client;
    }

    void requestBegan() {
        requests.incrementAndGet();
    }

    void requestEnded() {
        idleSinceNanos = System.nanoTime();
        requests.decrementAndGet();
    }

    /** Bytes that trickle in do not count as activity: only a whole request head does. */
    boolean isIdleFor(Duration time) {
        return requests.get() == 0 && System.nanoTime() - idleSinceNanos > time.toNanos();
    }

    void onEventLoop(Runnable task) {
        socket.executor().execute(task);
    }

    /** Takes effect at once, whereas a paused Vert.x request goes on to queue another megabyte. */
    void setReading(boolean reading) {
        socket.channel().config().setAutoRead(reading);
    }

    /** Closes without waiting for queued bytes, which a stalled client would never take. */
    void abort() {
        var _ = socket.close();
    }
}

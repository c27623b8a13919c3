package io.octavo.gateway.http;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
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

    /** Vert.x's own allocator keeps freeing and zeroing the memory for large pieces. */
    private static final ByteBufAllocator BUFFERS = PooledByteBufAllocator.DEFAULT;

    private final ChannelHandlerContext socket;
    private final InetAddress client;
    private final Slack slack;
    private final ReadSize readSize = new ReadSize();
    private final AtomicInteger requests = new AtomicInteger();
    private volatile long idleSinceNanos = System.nanoTime();

    Connection(HttpConnection connection, Slack slack) {
        this.slack = slack;
        this.socket = ((HttpServerConnection) connection).channelHandlerContext();
        socket.channel().config().setAllocator(BUFFERS);
        socket.channel().config().setRecvByteBufAllocator(readSize);
        // A socket that was reset as it was accepted has no address any more, and will bring no request.
        this.client =
                socket.channel().remoteAddress() instanceof InetSocketAddress address ? address.getAddress() : UNKNOWN;
    }

    InetAddress client() {
        return client;
    }

    /** What it shares with the other connections of its listener. */
    Slack slack() {
        return slack;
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

    /** For the event loop. A connection with TLS has read before it is ours, and keeps Netty's sizes, up to 64 KiB. */
    void setReadBytes(int bytes) {
        readSize.set(bytes);
    }

    /** Closes without waiting for queued bytes, which a stalled client would never take. */
    void abort() {
        var _ = socket.close();
    }
}

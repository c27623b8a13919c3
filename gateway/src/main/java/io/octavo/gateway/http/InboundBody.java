package io.octavo.gateway.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Decimal;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.internal.buffer.BufferInternal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A request's body on its way from the event loop to the handler. The socket is not read while the queue is full. */
final class InboundBody implements Body {
    /** The size of a read, and of the queue that stops the reading. The queue may so come to hold twice as much. */
    private static final int NARROW_BYTES = 64 << 10;
    /** The same for a body that gets {@link Slack}. */
    private static final int WIDE_BYTES = 256 << 10;
    /** The same for one that gets none, in a crowd. */
    private static final int CROWDED_BYTES = 16 << 10;

    private static final int DISCARDED_BYTES_MAX = 1_000_000;
    /** Charged for each slice, so that a flood of tiny ones fills the queue too. */
    private static final int SLICE_OVERHEAD_BYTES = 128;

    private final HttpServerRequest request;
    private final Connection connection;
    private final Duration patience;
    private boolean continueOwed;
    private int slackBytes;
    private int queuedBytesMax = NARROW_BYTES;

    private final Lock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Deque<Bytes> queue = new ArrayDeque<>(4);
    private int queuedBytes;
    private boolean paused;
    private boolean ended;
    private boolean broken;
    private boolean discarding;

    InboundBody(HttpServerRequest request, Connection connection, Duration patience) {
        this.request = request;
        this.connection = connection;
        this.patience = patience;
        this.continueOwed = request.version() == HttpVersion.HTTP_1_1
                && "100-continue".equalsIgnoreCase(request.getHeader("expect"));
        request.handler(buffer -> update(() -> add(buffer)));
        request.endHandler(_ -> update(() -> {
            ended = true;
            connection.setReadBytes(ReadSize.HEAD_BYTES);
        }));
        request.exceptionHandler(_ -> update(() -> broken = true));
    }

    /** For the event loop, before {@link #widen}. */
    void shortenQueue() {
        queuedBytesMax = CROWDED_BYTES;
    }

    /** For the event loop, once a handler is sure to run, and so to {@link #giveBackSlack}. */
    void widen() {
        if (!isShorterThan(NARROW_BYTES) && mayKeep(2 * WIDE_BYTES)) {
            queuedBytesMax = WIDE_BYTES;
        }
        if (!ended) {
            connection.setReadBytes(queuedBytesMax);
        }
    }

    @Override
    public @Nullable Bytes next() {
        invite();
        lock.lock();
        try {
            long nanosLeft = patience.toNanos();
            while (queue.isEmpty() && !ended) {
                if (broken) {
                    throw new S3Exception(S3Error.INCOMPLETE_BODY, "The connection broke before the body ended.");
                }
                if (nanosLeft <= 0) {
                    broken = true;
                    throw new S3Exception(
                            S3Error.REQUEST_TIMEOUT, "No more of the body came for " + patience.toSeconds() + " s.");
                }
                nanosLeft = changed.awaitNanos(nanosLeft);
            }
            return take();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new S3Exception(S3Error.SERVICE_UNAVAILABLE, "The server is stopping.");
        } finally {
            lock.unlock();
        }
    }

    @Override
    public boolean mayKeep(int bytes) {
        boolean granted = connection.slack().tryTake(bytes);
        slackBytes += granted ? bytes : 0;
        return granted;
    }

    /** For when the handler has returned. */
    void giveBackSlack() {
        connection.slack().giveBack(slackBytes);
        slackBytes = 0;
    }

    /** Sends {@code 100 Continue} if the client still waits for it. */
    void invite() {
        if (continueOwed) {
            continueOwed = false;
            request.response().writeContinue();
        }
    }

    /**
     * Drops the rest of the body as it arrives. Closing instead would reset the connection, and a client that is still
     * sending would never see the response. The connection counts as idle meanwhile, which bounds the time.
     *
     * @return whether the client can send another request on this connection without first sending much in vain
     */
    boolean discard() {
        lock.lock();
        try {
            discarding = true;
            queue.clear();
            queuedBytes = 0;
            if (paused) {
                connection.onEventLoop(() -> update(() -> {}));
            }
            return !continueOwed && !broken && (ended || isShorterThan(DISCARDED_BYTES_MAX));
        } finally {
            lock.unlock();
        }
    }

    private boolean isShorterThan(int bytes) {
        String length = request.getHeader("content-length");
        return request.getHeader("transfer-encoding") == null
                && (length == null || Long.compareUnsigned(Decimal.parse(length), bytes) < 0);
    }

    private @Nullable Bytes take() {
        Bytes slice = queue.poll();
        if (slice != null) {
            boolean wasFilled = queuedBytes > queuedBytesMax / 2;
            queuedBytes -= slice.length() + SLICE_OVERHEAD_BYTES;
            if (paused && wasFilled && queuedBytes <= queuedBytesMax / 2) {
                connection.onEventLoop(() -> update(() -> {}));
            }
        }
        return slice;
    }

    private void add(Buffer buffer) {
        if (!discarding && buffer.length() > 0) {
            // Vert.x hands over a heap copy that nothing else uses, so its array can be kept.
            ByteBuf data = ((BufferInternal) buffer).getByteBuf();
            queue.add(
                    data.hasArray()
                            ? Bytes.wrap(data.array(), data.arrayOffset() + data.readerIndex(), data.readableBytes())
                            : Bytes.wrap(ByteBufUtil.getBytes(data)));
            queuedBytes += buffer.length() + SLICE_OVERHEAD_BYTES;
        }
    }

    /** Applies a change on the event loop, then stops or resumes reading to suit the queue. */
    private void update(Runnable change) {
        lock.lock();
        try {
            change.run();
            boolean full = !ended && queuedBytes > (paused ? queuedBytesMax / 2 : queuedBytesMax);
            if (full != paused) {
                paused = full;
                connection.setReading(!full);
            }
            changed.signal();
        } finally {
            lock.unlock();
        }
    }
}

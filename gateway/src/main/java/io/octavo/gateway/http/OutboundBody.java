package io.octavo.gateway.http;

import io.netty.buffer.Unpooled;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.internal.buffer.BufferInternal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A response's body on its way from the handler to the socket. The handler queues whole slices without copying them.
 * The event loop writes one piece at a time, so a slow client holds a single piece of direct memory.
 */
final class OutboundBody {
    static final int PIECE_BYTES_MAX = 128 * 1024;
    private static final int QUEUED_BYTES_MAX = 256 * 1024;

    private final HttpServerResponse response;
    private final Connection connection;
    private final Duration patience;

    private final Lock lock = new ReentrantLock();
    private final Condition drained = lock.newCondition();
    private final Deque<Bytes> pieces = new ArrayDeque<>();
    private long queuedBytes;
    private long unsentBytes;
    private boolean pumping;
    private boolean broken;

    OutboundBody(HttpServerResponse response, Connection connection, long length, Duration patience) {
        this.response = response;
        this.connection = connection;
        this.unsentBytes = length;
        this.patience = patience;
    }

    static Buffer wrap(Bytes bytes) {
        return BufferInternal.buffer(Unpooled.wrappedBuffer(bytes.array(), bytes.offset(), bytes.length()));
    }

    /** Blocks while the queue is full and, after the last slice, until the socket has taken everything. */
    void write(Bytes slice) {
        lock.lock();
        try {
            for (int from = 0; from < slice.length(); from += PIECE_BYTES_MAX) {
                pieces.add(slice.slice(from, Math.min(PIECE_BYTES_MAX, slice.length() - from)));
            }
            queuedBytes += slice.length();
            if (!pumping) {
                pumping = true;
                connection.onEventLoop(this::pump);
            }
            awaitQueueOf(queuedBytes == unsentBytes ? 0 : QUEUED_BYTES_MAX);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new ClientGoneException("the server is stopping");
        } finally {
            lock.unlock();
        }
    }

    private void awaitQueueOf(long bytesMax) throws InterruptedException {
        while (queuedBytes > bytesMax && !broken) {
            long before = queuedBytes;
            if (drained.awaitNanos(patience.toNanos()) <= 0 && queuedBytes == before) {
                throw new ClientGoneException("the client stopped reading");
            }
        }
        if (broken) {
            throw new ClientGoneException("the connection broke");
        }
    }

    private void pump() {
        for (Future<Void> write = writePiece(); write != null; write = writePiece()) {
            if (!write.isComplete()) {
                write.onComplete(result -> {
                    pieceWritten(result.succeeded());
                    pump();
                });
                return;
            }
            pieceWritten(write.succeeded());
        }
    }

    private @Nullable Future<Void> writePiece() {
        Bytes piece;
        boolean last;
        lock.lock();
        try {
            piece = broken ? null : pieces.peek();
            if (piece == null) {
                pumping = false;
                return null;
            }
            last = piece.length() == unsentBytes;
        } finally {
            lock.unlock();
        }
        return last ? response.end(wrap(piece)) : response.write(wrap(piece));
    }

    private void pieceWritten(boolean succeeded) {
        lock.lock();
        try {
            int length = pieces.remove().length();
            queuedBytes -= length;
            unsentBytes -= length;
            broken |= !succeeded;
            if (broken || queuedBytes <= QUEUED_BYTES_MAX) {
                drained.signal();
            }
        } finally {
            lock.unlock();
        }
    }
}

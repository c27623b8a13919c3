package io.octavo.gateway.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.octavo.storage.bytes.Bytes;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.internal.buffer.BufferInternal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A response's body on its way from the handler to the socket. The handler queues whole slices without copying them.
 * The event loop writes one piece at a time, so a slow client holds a single piece of direct memory.
 */
final class OutboundBody {
    /** A larger piece needs {@link Slack}. */
    static final int SMALL_PIECE_BYTES = 128 * 1024;

    private static final int PIECE_BYTES_MAX = 512 * 1024;

    private final HttpServerResponse response;
    private final Connection connection;
    private final int queuedBytesMax;
    private final Duration patience;

    private final Lock lock = new ReentrantLock();
    private final Condition drained = lock.newCondition();
    private final Deque<Bytes> slices = new ArrayDeque<>();
    /** With the piece that is being written. */
    private long queuedBytes;

    private long unsentBytes;
    private int pieceBytes;
    private boolean pumping;
    private boolean broken;

    OutboundBody(
            HttpServerResponse response, Connection connection, long length, int queuedBytesMax, Duration patience) {
        this.response = response;
        this.connection = connection;
        this.unsentBytes = length;
        this.queuedBytesMax = queuedBytesMax;
        this.patience = patience;
    }

    static Buffer wrap(List<Bytes> slices) {
        ByteBuf[] buffers = new ByteBuf[slices.size()];
        for (int index = 0; index < buffers.length; index++) {
            Bytes slice = slices.get(index);
            buffers[index] = Unpooled.wrappedBuffer(slice.array(), slice.offset(), slice.length());
        }
        return BufferInternal.buffer(Unpooled.wrappedBuffer(buffers.length, buffers));
    }

    /** Blocks while the queue is full and, after the last slice, until the socket has taken everything. */
    void write(List<Bytes> next) {
        lock.lock();
        try {
            for (Bytes slice : next) {
                slices.add(slice);
                queuedBytes += slice.length();
            }
            if (!pumping) {
                pumping = true;
                connection.onEventLoop(this::pump);
            }
            awaitQueueOf(queuedBytes == unsentBytes ? 0 : queuedBytesMax);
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
        List<Bytes> piece;
        boolean last;
        lock.lock();
        try {
            if (broken || queuedBytes == 0) {
                pumping = false;
                return null;
            }
            piece = takePiece();
            last = pieceBytes == unsentBytes;
        } finally {
            lock.unlock();
        }
        return last ? response.end(wrap(piece)) : response.write(wrap(piece));
    }

    private List<Bytes> takePiece() {
        pieceBytes = (int) Math.min(queuedBytes, PIECE_BYTES_MAX);
        if (pieceBytes > SMALL_PIECE_BYTES && !connection.slack().tryTake(pieceBytes)) {
            pieceBytes = SMALL_PIECE_BYTES;
        }
        List<Bytes> piece = new ArrayList<>();
        for (int lacking = pieceBytes; lacking > 0; lacking -= piece.getLast().length()) {
            Bytes slice = slices.removeFirst();
            piece.add(slice.slice(0, Math.min(lacking, slice.length())));
            if (slice.length() > lacking) {
                slices.addFirst(slice.sliceFrom(lacking));
            }
        }
        return piece;
    }

    private void pieceWritten(boolean succeeded) {
        lock.lock();
        try {
            if (pieceBytes > SMALL_PIECE_BYTES) {
                connection.slack().giveBack(pieceBytes);
            }
            queuedBytes -= pieceBytes;
            unsentBytes -= pieceBytes;
            broken |= !succeeded;
            if (broken || queuedBytes <= queuedBytesMax) {
                drained.signal();
            }
        } finally {
            lock.unlock();
        }
    }
}

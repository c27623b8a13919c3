package io.octavo.gateway.remote;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A body as a stream whose reads time out, which those of the JDK's own do not. */
final class ReplyBody extends InputStream implements HttpResponse.BodySubscriber<InputStream> {
    /** Bounds the queue. With only one, the connection would rest while the reader works. */
    private static final int DELIVERIES_AHEAD = 8;

    private final Duration patience;
    private final BlockingQueue<Delivery> deliveries = new LinkedBlockingQueue<>();
    private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    private Iterator<ByteBuffer> buffers = Collections.emptyIterator();
    private ByteBuffer current = ByteBuffer.allocate(0);
    private @Nullable Delivery last;

    private record Delivery(
            List<ByteBuffer> buffers,
            boolean isLast,
            @Nullable Throwable failure) {}

    ReplyBody(Duration patience) {
        this.patience = patience;
    }

    @Override
    public CompletionStage<InputStream> getBody() {
        return CompletableFuture.completedFuture(this);
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription.complete(given);
        given.request(DELIVERIES_AHEAD);
    }

    @Override
    public void onNext(List<ByteBuffer> delivered) {
        deliveries.add(new Delivery(delivered, false, null));
    }

    @Override
    public void onError(Throwable failure) {
        deliveries.add(new Delivery(List.of(), true, failure));
    }

    @Override
    public void onComplete() {
        deliveries.add(new Delivery(List.of(), true, null));
    }

    @Override
    public int read() throws IOException {
        return fill() ? current.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, current.remaining());
        current.get(target, offset, count);
        return count;
    }

    @Override
    public void close() {
        if (last == null) {
            onError(new IOException("the reply has been closed"));
            var _ = subscription.thenAccept(Flow.Subscription::cancel);
        }
    }

    private boolean fill() throws IOException {
        while (!current.hasRemaining()) {
            if (buffers.hasNext()) {
                current = buffers.next();
            } else if (last == null) {
                take();
            } else if (last.failure() != null) {
                throw new IOException("the answer broke off (" + last.failure().getMessage() + ")", last.failure());
            } else {
                return false;
            }
        }
        return true;
    }

    private void take() throws IOException {
        Delivery next;
        try {
            next = deliveries.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
        if (next == null) {
            close();
            throw new HttpTimeoutException("the server has sent nothing for " + patience.toMillis() + " ms");
        }
        buffers = next.buffers().iterator();
        if (next.isLast()) {
            last = next;
        } else {
            subscription.join().request(1);
        }
    }
}

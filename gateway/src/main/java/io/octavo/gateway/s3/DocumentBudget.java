package io.octavo.gateway.s3;

import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the bytes of the XML bodies that are held at once, and for how long. Each is small, but thousands of requests
 * may be in flight.
 *
 * <p>A body is charged for what has arrived, so a client that sends nothing holds nothing. Bodies that each hold a share
 * could wait for one another for ever, so the first to find the shared room full goes on in a reserve that fits any body.
 */
final class DocumentBudget {
    /** The start of every body is not charged, so that large ones cannot hold up the usual ones. */
    static final int FREE_BYTES = 64 * 1024;

    static final int SHARED_BYTES = 3 * Call.DOCUMENT_BYTES_MAX;
    static final Duration ARRIVAL_MAX = Duration.ofSeconds(60);

    private final Duration waitMax;
    private final LongSupplier nanoTime;

    private int sharedBytesLeft = SHARED_BYTES;
    private @Nullable ChargedBody inReserve;

    DocumentBudget() {
        this(Duration.ofSeconds(10), System::nanoTime);
    }

    DocumentBudget(Duration waitMax, LongSupplier nanoTime) {
        this.waitMax = waitMax;
        this.nanoTime = nanoTime;
    }

    /** The same handler, charged for the body that it reads whole until it returns. */
    Consumer<Call> guard(Consumer<Call> handler) {
        return call -> {
            try (ChargedBody body = charge(call.body())) {
                handler.accept(call.reading(body));
            }
        };
    }

    ChargedBody charge(Body source) {
        return new ChargedBody(source);
    }

    private synchronized void take(ChargedBody body, int bytes) {
        long giveUpNanos = nanoTime.getAsLong() + waitMax.toNanos();
        while (!body.equals(inReserve)) {
            if (bytes <= sharedBytesLeft) {
                sharedBytesLeft -= bytes;
                body.sharedBytes += bytes;
                return;
            }
            if (inReserve == null) {
                inReserve = body;
            } else {
                awaitRoom(giveUpNanos - nanoTime.getAsLong());
            }
        }
    }

    private void awaitRoom(long nanos) {
        if (nanos <= 0) {
            throw S3Error.SLOW_DOWN.exception("Too many large XML bodies are in flight.");
        }
        try {
            TimeUnit.NANOSECONDS.timedWait(this, nanos);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw S3Error.SERVICE_UNAVAILABLE.exception("The server is stopping.");
        }
    }

    private synchronized void release(ChargedBody body) {
        sharedBytesLeft += body.sharedBytes;
        body.sharedBytes = 0;
        if (body.equals(inReserve)) {
            inReserve = null;
        }
        notifyAll();
    }

    /** A body that pays for each slice before it hands it on. */
    final class ChargedBody implements Body, AutoCloseable {
        private final Body source;
        private final long startNanos = nanoTime.getAsLong();
        private int paidUpTo = FREE_BYTES;
        private long arrivedBytes;
        private int sharedBytes;

        private ChargedBody(Body source) {
            this.source = source;
        }

        @Override
        public @Nullable Bytes next() {
            Bytes slice = source.next();
            if (slice == null) {
                return null;
            }
            if (nanoTime.getAsLong() - startNanos > ARRIVAL_MAX.toNanos()) {
                throw S3Error.REQUEST_TIMEOUT.exception(
                        "The body of this request must arrive within " + ARRIVAL_MAX.toSeconds() + " s.");
            }
            arrivedBytes += slice.length();
            // Its reader keeps no more than this, whatever framing comes with it.
            int held = (int) Math.min(arrivedBytes, Call.DOCUMENT_BYTES_MAX);
            if (held > paidUpTo) {
                take(this, held - paidUpTo);
                paidUpTo = held;
            }
            return slice;
        }

        @Override
        public void close() {
            if (paidUpTo > FREE_BYTES) {
                release(this);
            }
        }
    }
}

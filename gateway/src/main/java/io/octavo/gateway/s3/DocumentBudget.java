package io.octavo.gateway.s3;

import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Bounds the bytes of the XML bodies that are held at once. Each is small, but thousands of requests may be in flight. */
final class DocumentBudget {
    private static final int BYTES_MAX = 4 * Call.DOCUMENT_BYTES_MAX;
    private static final Duration WAIT_MAX = Duration.ofSeconds(10);

    private final Semaphore bytes = new Semaphore(BYTES_MAX, true);

    /** The same handler, which first waits until there is room for the body that it will read whole. */
    Consumer<Call> guard(Consumer<Call> handler) {
        return call -> {
            int length = lengthMax(call.headers());
            reserve(length);
            try {
                handler.accept(call);
            } finally {
                bytes.release(length);
            }
        };
    }

    private void reserve(int length) {
        try {
            if (!bytes.tryAcquire(length, WAIT_MAX.toNanos(), TimeUnit.NANOSECONDS)) {
                throw S3Error.SLOW_DOWN.exception("Too many large XML bodies are in flight.");
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw S3Error.SERVICE_UNAVAILABLE.exception("The server is stopping.");
        }
    }

    private static int lengthMax(Headers headers) {
        if (headers.has("transfer-encoding")) {
            return Call.DOCUMENT_BYTES_MAX;
        }
        String length = headers.get("content-length");
        return length == null ? 0 : Math.clamp(Decimal.parse(length), 0, Call.DOCUMENT_BYTES_MAX);
    }
}

package io.octavo.gateway.metrics;

import io.octavo.gateway.request.Body;
import io.octavo.storage.bytes.Bytes;

/** What becomes known about one S3 request while it is answered. For the request's own thread. */
public final class RequestTrace {
    /** The status of a request whose client left before the end, as nginx counts it. */
    public static final int CLIENT_GONE = 499;

    private final RequestMeters meters;
    private final long startNanos = System.nanoTime();
    private String operation = "Unknown";

    RequestTrace(RequestMeters meters) {
        this.meters = meters;
    }

    /** The name becomes a label, so it must be one of a fixed set. */
    public void routed(String name) {
        operation = name;
    }

    /** Bytes count as they flow, so that a long transfer is no spike at its end. */
    public Body counting(Body body) {
        return () -> {
            Bytes slice = body.next();
            if (slice != null) {
                meters.received(slice.length());
            }
            return slice;
        };
    }

    public void sent(int bytes) {
        meters.sent(bytes);
    }

    public void end(int status) {
        meters.ended(operation, status, System.nanoTime() - startNanos);
    }
}

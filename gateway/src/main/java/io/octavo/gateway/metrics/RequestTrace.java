package io.octavo.gateway.metrics;

import io.octavo.cluster.account.AccessKey;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Peer;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.route.Target;
import io.octavo.storage.bytes.Bytes;
import java.net.InetAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** What becomes known about one S3 request while it is answered. For the request's own thread. */
public final class RequestTrace {
    /** The status of a request whose client left before the end, as nginx counts it. */
    public static final int CLIENT_GONE = 499;

    /** No valid key is longer. It bounds what a queue of refused requests can hold. */
    private static final int TEXT_LENGTH_MAX = 1024;

    private static final int NAME_LENGTH_MAX = 256;

    private final RequestMeters meters;
    private final String requestId;
    private final long startNanos = System.nanoTime();
    private InetAddress client;
    private String operation = "Unknown";
    private @Nullable RequestHead head;
    private @Nullable Target target;
    private @Nullable AccessKey key;
    private @Nullable String error;
    private long receivedBytes;
    private long sentBytes;

    RequestTrace(RequestMeters meters, String requestId, InetAddress client) {
        this.meters = meters;
        this.requestId = requestId;
        this.client = client;
    }

    public void decoded(RequestHead request, Peer peer) {
        head = request;
        client = peer.address();
    }

    public void addressed(Target addressee) {
        target = addressee;
    }

    /** The name becomes a label, so it must be one of a fixed set. */
    public void routed(String name) {
        operation = name;
    }

    public void authenticated(Caller caller) {
        key = caller instanceof Caller.Signed signed ? signed.key() : null;
    }

    public void failed(S3Error reason) {
        error = reason.code();
    }

    /** Bytes count as they flow, so that a long transfer is no spike at its end. */
    public Body counting(Body body) {
        return new Body() {
            @Override
            public @Nullable Bytes next() {
                Bytes slice = body.next();
                if (slice != null) {
                    receivedBytes += slice.length();
                    meters.received(slice.length());
                }
                return slice;
            }

            @Override
            public boolean mayKeep(int bytes) {
                return body.mayKeep(bytes);
            }
        };
    }

    public void sent(int bytes) {
        sentBytes += bytes;
        meters.sent(bytes);
    }

    public void end(int status) {
        long nanos = System.nanoTime() - startNanos;
        meters.ended(operation, status, nanos);
        AccessLog log = meters.accessLog();
        if (log != null) {
            log.add(entry(status, nanos));
        }
    }

    private AccessEntry entry(int status, long nanos) {
        return new AccessEntry(
                Instant.now().minusNanos(nanos).truncatedTo(ChronoUnit.MILLIS).toString(),
                requestId,
                client.getHostAddress(),
                key == null ? null : key.user().value(),
                key == null ? null : key.id(),
                head == null ? null : cut(head.method(), NAME_LENGTH_MAX),
                operation,
                target == null ? null : cut(target.bucket(), NAME_LENGTH_MAX),
                target == null ? null : cut(target.key(), TEXT_LENGTH_MAX),
                status,
                error,
                receivedBytes,
                sentBytes,
                nanos / 1000,
                head == null ? null : cut(head.header("user-agent"), NAME_LENGTH_MAX));
    }

    private static @Nullable String cut(@Nullable String text, int lengthMax) {
        return text == null || text.length() <= lengthMax ? text : text.substring(0, lengthMax);
    }
}

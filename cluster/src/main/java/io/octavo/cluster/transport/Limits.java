package io.octavo.cluster.transport;

import io.octavo.cluster.wire.Call;
import java.time.Duration;

/**
 * The bounds of a node's connections.
 *
 * @param tick the unit in which a connection's patience is counted. Ticks that this process sleeps through do not
 *     happen, so it never blames a peer for a pause of its own
 * @param queueBytes what may wait to be sent on one connection
 * @param calls how many calls may wait for one peer and lane
 * @param strangers how many connections of one loop may be waiting to prove the secret
 */
record Limits(Duration tick, long queueBytes, int calls, int strangers) {
    static final int MIB = 1 << 20;
    static final int PING_TICKS = 4;
    static final int SILENCE_TICKS = 12;

    /** Longer than silence, because a JVM's first handshake loads all of TLS. */
    static final int GREETING_TICKS = 20;

    static Limits forHeap(long heapBytes) {
        return new Limits(Duration.ofMillis(250), Math.clamp(heapBytes / 8, 32L * MIB, 256L * MIB), 4096, 256);
    }

    /** What may wait to be sent on all connections together. */
    long nodeBytes() {
        return 2 * queueBytes;
    }

    /** What a connection may queue even while others have used up {@link #nodeBytes}. */
    long assuredBytes() {
        return queueBytes / 16;
    }

    /** The bytes of questions being handled, or of unsent answers, at which a connection is no longer read. */
    long windowBytes() {
        return queueBytes / 4;
    }

    /** The same for the number of questions. A small question in the bulk lane may ask for a large part. */
    int windowCalls(Call.Lane lane) {
        return lane == Call.Lane.BULK ? (int) Math.max(1, queueBytes / (2 * MIB)) : calls / 4;
    }
}

package io.octavo.cluster.transport;

import io.octavo.storage.bytes.Bytes;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the memory that one queue of unsent frames holds, against its own bound and the node's. Thread-safe. */
final class SendBudget {
    private final Limits limits;
    private final AtomicLong heldByNode;
    private long held;

    SendBudget(Limits limits, AtomicLong heldByNode) {
        this.limits = limits;
        this.heldByNode = heldByNode;
    }

    /** An empty queue takes a body of any size, or the largest could never be sent. */
    synchronized boolean tryHold(Bytes body) {
        long wanted = held + weight(body);
        boolean fits = held == 0
                || wanted <= limits.assuredBytes()
                || (wanted <= limits.queueBytes() && heldByNode.get() + weight(body) <= limits.nodeBytes());
        if (fits) {
            held = wanted;
            heldByNode.addAndGet(weight(body));
        }
        return fits;
    }

    synchronized void release(Bytes body) {
        held -= weight(body);
        heldByNode.addAndGet(-weight(body));
    }

    synchronized long held() {
        return held;
    }

    /** A slice keeps its whole array alive. */
    private static int weight(Bytes body) {
        return body.array().length;
    }
}

package io.octavo.gateway.http;

import java.util.concurrent.Semaphore;

/**
 * Memory that lets a few transfers move larger pieces, with fewer system calls and wake-ups. Nobody waits for it: a
 * transfer that gets none goes on with small pieces, so any number of slow clients hold no more than this between them.
 */
final class Slack {
    static final int BYTES = 24 << 20;

    private final Semaphore free = new Semaphore(BYTES);

    boolean tryTake(int bytes) {
        return free.tryAcquire(bytes);
    }

    void giveBack(int bytes) {
        free.release(bytes);
    }
}

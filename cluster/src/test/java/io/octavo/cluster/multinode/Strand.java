package io.octavo.cluster.multinode;

import java.util.concurrent.Semaphore;

/** Blocking code in a simulation. It has a thread, but runs only while whoever resumed it waits. */
final class Strand {
    /** Unwinds the stack of a process that has died. */
    static final class Death extends Error {}

    private final Semaphore turn = new Semaphore(0);
    private final Semaphore returned = new Semaphore(0);
    private boolean doomed;

    /** The body begins at the first {@link #resume}. */
    Strand(Runnable body) {
        Thread.startVirtualThread(() -> {
            turn.acquireUninterruptibly();
            try {
                body.run();
            } finally {
                returned.release();
            }
        });
    }

    /** Returns when the body has ended or is suspended. */
    void resume() {
        turn.release();
        returned.acquireUninterruptibly();
    }

    /** For the body. */
    void suspend() {
        if (!doomed) {
            returned.release();
            turn.acquireUninterruptibly();
        }
        if (doomed) {
            throw new Death();
        }
    }

    void unwind() {
        doomed = true;
        resume();
    }
}

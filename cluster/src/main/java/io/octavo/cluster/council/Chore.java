package io.octavo.cluster.council;

import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A task that runs after each poke, never twice at once. It may block. One that fails is done at the next poke. */
final class Chore {
    private static final Logger LOG = LoggerFactory.getLogger(Chore.class);

    private final Executor inTurn;
    private final Runnable task;
    private final AtomicBoolean due = new AtomicBoolean();

    Chore(Scheduler scheduler, Runnable task) {
        this.inTurn = new BoundedExecutor(scheduler, 1);
        this.task = task;
    }

    void poke() {
        if (due.compareAndSet(false, true)) {
            inTurn.execute(this::run);
        }
    }

    private void run() {
        due.set(false);
        try {
            task.run();
        } catch (StorageException failure) {
            LOG.debug("The council will try again: {}", failure.getMessage());
        }
    }
}

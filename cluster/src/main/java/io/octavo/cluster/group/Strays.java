package io.octavo.cluster.group;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.vdisk.GroupId;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether this process has written or met a blob of one group that lacks a part at home. */
final class Strays {
    private static final Logger LOG = LoggerFactory.getLogger(Strays.class);

    /** How long the last copy of a mirrored blob may trail its acknowledgement before it counts as missing. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    private final GroupId group;
    private final GroupDirectory directory;
    private final Scheduler scheduler;
    private final AtomicLong unsettled = new AtomicLong();
    private final AtomicLong overdue = new AtomicLong();

    Strays(GroupId group, GroupDirectory directory, Scheduler scheduler) {
        this.group = group;
        this.directory = directory;
        this.scheduler = scheduler;
    }

    /**
     * Counts a blob until all its parts are home, which may be never.
     *
     * @param routine whether the blob is only waiting for a copy that its quorum does not need
     * @return completes once a restart cannot forget the blob
     */
    CompletableFuture<Void> add(CompletableFuture<Void> allHome, boolean routine) {
        unsettled.incrementAndGet();
        CompletableFuture<Void> graceOver = routine ? scheduler.sleep(GRACE) : Futures.done();
        var _ = allHome.thenRun(unsettled::decrementAndGet);
        var _ = graceOver.thenRun(() -> {
            if (!allHome.isDone()) {
                overdue.incrementAndGet();
                var _ = allHome.thenRun(overdue::decrementAndGet);
            }
        });
        return directory.noteStrays(group);
    }

    /** Counts a damaged part that a read has had to go around. The read does not wait for the note. */
    void noteDamage() {
        Futures.onOutcome(
                add(new CompletableFuture<>(), false),
                _ -> {},
                failure -> LOG.warn("Cannot note that group {} needs repair: {}", group, failure.getMessage()));
    }

    boolean areOverdue() {
        return overdue.get() > 0;
    }

    boolean areSettled() {
        return unsettled.get() == 0;
    }
}

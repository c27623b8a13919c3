package io.octavo.gateway.admin;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.model.Dedup;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Savings;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds up the buckets that are or were deduplicated, for the status. That needs all their tablets, and a status must come
 * when tablets do not. So it counts only when asked, at most once a second, and sooner gives the last sum than wait long.
 */
public final class SavingsTally {
    private static final Logger LOG = LoggerFactory.getLogger(SavingsTally.class);
    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final Duration WAIT_MAX = Duration.ofMillis(250);

    private final Buckets buckets;
    private final Semaphore counting = new Semaphore(1);
    private volatile long countedNanos = System.nanoTime() - INTERVAL.toNanos();
    private volatile @Nullable Savings last;

    public SavingsTally(Buckets buckets) {
        this.buckets = buckets;
    }

    /** Null if there is no such bucket, or no count has ended yet. */
    public @Nullable Savings sum() {
        if (System.nanoTime() - countedNanos >= INTERVAL.toNanos() && counting.tryAcquire()) {
            try {
                var _ = Thread.ofVirtual().start(this::count).join(WAIT_MAX);
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
        }
        return last;
    }

    private void count() {
        try {
            last = buckets.list().stream()
                    .filter(bucket -> Dedup.of(bucket) != Dedup.NEVER)
                    .map(bucket -> buckets.savings(bucket.id()))
                    .reduce(Savings::plus)
                    .orElse(null);
        } catch (StorageException | RefusedException failure) {
            LOG.debug("The savings of deduplication stay as they were last counted", failure);
        } finally {
            countedNanos = System.nanoTime();
            counting.release();
        }
    }
}

package io.octavo.cluster.client;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory of uploads and downloads. Large buffers, which make a transfer fast, may take only half of it. Past
 * that, transfers go on with one small buffer each, which is the smaller the less is left, so many slow clients cannot
 * shut the others out. Past all of it they wait, and then are told to slow down.
 */
final class BufferBudget {
    static final int LARGE_BYTES = 4 << 20;
    static final int SMALL_BYTES = 128 << 10;

    private static final int SMALL_BYTES_MIN = 16 << 10;

    /** A small buffer leaves room for this many more of its size. */
    private static final int OTHERS = 512;

    private static final Duration WAIT_MAX = Duration.ofSeconds(10);

    private final Semaphore large;
    private final Semaphore small;

    BufferBudget(long bytes) {
        int half = Math.clamp(bytes / 2, LARGE_BYTES, Integer.MAX_VALUE);
        large = new Semaphore(half);
        small = new Semaphore(half, true);
    }

    /** Bytes that a transfer may hold until it gives them back, once. */
    record Grant(Semaphore pool, int bytes) {
        void giveBack() {
            pool.release(bytes);
        }
    }

    /** All that is wanted, up to a large buffer, or null if memory is short. */
    @Nullable
    Grant tryTake(long wanted) {
        int bytes = (int) Math.min(wanted, LARGE_BYTES);
        return large.tryAcquire(bytes) ? new Grant(large, bytes) : null;
    }

    /** Waits for up to a small buffer. The caller must hold no grant that only it can give back. */
    Grant takeSmall(long wanted) {
        return takeUnshrunk(Math.min(wanted, Math.max(SMALL_BYTES_MIN, small.availablePermits() / OTHERS)));
    }

    /** The same for a caller that cannot do with less than {@link #SMALL_BYTES}. */
    Grant takeUnshrunk(long wanted) {
        int bytes = (int) Math.min(wanted, SMALL_BYTES);
        try {
            if (small.tryAcquire(bytes, WAIT_MAX.toMillis(), TimeUnit.MILLISECONDS)) {
                return new Grant(small, bytes);
            }
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new StorageException(Fault.UNAVAILABLE, "the request was interrupted", interruption);
        }
        throw new StorageException(Fault.OVERLOADED, "too many transfers are in progress");
    }
}

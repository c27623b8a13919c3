package io.octavo.storage.disk;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.engine.IndexKeeper;
import io.octavo.storage.table.TableException;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a disk's reads, a few at a time, so that a disk that hangs holds up neither its callers nor other disks. */
final class DiskReaders {
    private static final Logger LOG = LoggerFactory.getLogger(DiskReaders.class);
    private static final int WAITING_MAX = 8192;

    /** For more than this, the work is worth handing to another thread. */
    private static final int AT_ONCE_BYTES_MAX = 256 << 10;

    /** With so many reads waiting, the device may be too busy even to take a hint to read ahead. */
    private static final int AT_ONCE_WAITING_MAX = 8;

    interface Read<T> {
        T run() throws IOException;
    }

    private final IndexKeeper indexes;
    private final DiskWriter writer;
    private final Service service;
    private final Executor threads;
    /** A miss can start a read-ahead, and that can wait. So a disk that hangs catches one request's carrier at most. */
    private final Semaphore atOnceTurn = new Semaphore(1);

    private final Semaphore places = new Semaphore(WAITING_MAX);

    DiskReaders(IndexKeeper indexes, DiskWriter writer, Service service, Executor threads) {
        this.indexes = indexes;
        this.writer = writer;
        this.service = service;
        this.threads = threads;
    }

    /**
     * Tries a read that never blocks on the caller's thread, if that is the virtual one of a request and would only wait
     * meanwhile. Handing a small read over and back costs more than doing it.
     */
    <T> Optional<T> atOnce(int bytes, Read<Optional<T>> read) {
        if (bytes > AT_ONCE_BYTES_MAX
                || !Thread.currentThread().isVirtual()
                || service.outage() != null
                || WAITING_MAX - places.availablePermits() >= AT_ONCE_WAITING_MAX
                || !atOnceTurn.tryAcquire()) {
            return Optional.empty();
        }
        try {
            return read.run();
        } catch (IOException | RuntimeException failure) {
            LOG.debug("A read is left to the disk's threads, which deal with failures", failure);
            return Optional.empty();
        } finally {
            atOnceTurn.release();
        }
    }

    /** Runs a read, and once more after a rebuild if it meets a damaged index. */
    <T> CompletableFuture<T> submit(Read<T> read) {
        if (!places.tryAcquire()) {
            return failedFuture(service.refusal(Fault.OVERLOADED, "has too many reads waiting", null));
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        threads.execute(() -> run(read, result, true));
        return result;
    }

    private <T> void run(Read<T> read, CompletableFuture<T> result, boolean mayRepair) {
        int rebuilds = indexes.rebuilds();
        try {
            service.require();
            T answer = read.run();
            places.release();
            result.complete(answer);
        } catch (TableException damage) {
            if (mayRepair) {
                Futures.onOutcome(
                        writer.repairIndex(rebuilds, damage),
                        _ -> threads.execute(() -> run(read, result, false)),
                        failure -> fail(result, failure));
            } else {
                fail(result, service.fail(damage));
            }
        } catch (StorageException refusal) {
            fail(result, refusal);
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            fail(result, service.refusal(Fault.UNAVAILABLE, "cannot be read: " + Service.describe(failure), failure));
        }
    }

    private void fail(CompletableFuture<?> result, Throwable failure) {
        places.release();
        result.completeExceptionally(failure);
    }
}

package io.octavo.storage.disk;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.engine.IndexKeeper;
import io.octavo.storage.table.TableException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/** Runs a disk's reads, a few at a time, so that a disk that hangs holds up neither its callers nor other disks. */
final class DiskReaders {
    private static final int WAITING_MAX = 8192;

    interface Read<T> {
        T run() throws IOException;
    }

    private final IndexKeeper indexes;
    private final DiskWriter writer;
    private final Service service;
    private final Executor threads;
    private final Semaphore places = new Semaphore(WAITING_MAX);

    DiskReaders(IndexKeeper indexes, DiskWriter writer, Service service, Executor threads) {
        this.indexes = indexes;
        this.writer = writer;
        this.service = service;
        this.threads = threads;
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

package io.octavo.storage.disk;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.engine.Committer;
import io.octavo.storage.engine.Engine;
import io.octavo.storage.file.NoSpaceException;
import io.octavo.storage.table.TableException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A disk's one writer: a task that runs while changes are queued. It takes turns between the puts to journals and one
 * bounded batch of whatever else is first, so that a journal never waits behind much data.
 */
final class DiskWriter {
    private static final Logger LOG = LoggerFactory.getLogger(DiskWriter.class);
    private static final long BATCH_BYTES_MAX = 4 << 20;

    /** How long after a write the roster learns of it. From then on, cutting the segment short cannot go unnoticed. */
    private static final Duration ROSTER_DELAY = Duration.ofSeconds(5);

    /** Writing a marker just before the next large batch costs that batch a second trip to the device. */
    private static final Duration MARKER_DELAY = Duration.ofMillis(100);

    private synchronized boolean holdsLittleData() {
        return queue.holdsLittleData();
    }

    private final Engine engine;
    private final Service service;
    private final Scheduler scheduler;
    private final long indexFlushBytes;
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private final AtomicBoolean flushing = new AtomicBoolean();

    // Guarded by this.
    private final ChangeQueue queue;
    private boolean draining;
    private boolean closing;

    // For the running task only.
    private long appendedAtFlush;
    private long appendedAtRosterSave;
    private Scheduler.@Nullable Alarm rosterAlarm;
    private Scheduler.@Nullable Alarm markerAlarm;

    DiskWriter(Engine engine, Service service, Scheduler scheduler, DiskOptions options) {
        this.engine = engine;
        this.service = service;
        this.scheduler = scheduler;
        indexFlushBytes = options.indexFlushBytes();
        queue = new ChangeQueue(options.queueBytes());
    }

    CompletableFuture<Void> submit(Change change) {
        return enqueue(change, true);
    }

    /** Runs work after all changes submitted before it, and before all submitted later. */
    CompletableFuture<Void> inOrder(Change.Work work) {
        return submit(new Change.Task(work, false, new CompletableFuture<>()));
    }

    /** Rebuilds the index, unless that has happened since the caller read {@link IndexKeeper#rebuilds}. */
    CompletableFuture<Void> repairIndex(int rebuildsSeen, TableException damage) {
        return upkeep(() -> {
            if (engine.indexes().rebuilds() == rebuildsSeen) {
                engine.indexes().rebuild(damage);
            }
        });
    }

    /** Refuses further changes, finishes those that are queued, and closes the engine. */
    CompletableFuture<Void> close() {
        synchronized (this) {
            closing = true;
        }
        wake();
        return closed.copy();
    }

    void shedPuts() {
        StorageException refusal = service.refusal(Fault.UNAVAILABLE, "does not answer", null);
        take((waiting, _) -> waiting.takeAllPuts(), 0).forEach(put -> put.done().completeExceptionally(refusal));
    }

    boolean isClosed() {
        return closed.isDone();
    }

    /** The disk's own work is never refused for load. There is at most one piece of it for each read, and three more. */
    private CompletableFuture<Void> upkeep(Change.Work work) {
        return enqueue(new Change.Task(work, true, new CompletableFuture<>()), false);
    }

    private CompletableFuture<Void> enqueue(Change change, boolean bounded) {
        synchronized (this) {
            if (closing) {
                return failedFuture(service.refusal(Fault.UNAVAILABLE, "is closed", null));
            }
            if (bounded && !queue.hasRoomFor(change)) {
                return failedFuture(service.refusal(Fault.OVERLOADED, "has too many writes waiting", null));
            }
            queue.add(change);
        }
        wake();
        return change.done();
    }

    private void wake() {
        synchronized (this) {
            if (draining) {
                return;
            }
            draining = true;
        }
        scheduler.execute(this::drain);
    }

    private void drain() {
        while (true) {
            long batchBytes = Math.min(BATCH_BYTES_MAX, engine.space().segmentBytes());

            perform(take(ChangeQueue::takeJournalPuts, batchBytes));
            if (holdsLittleData()) {
                scheduler.giveWay();
            }
            perform(take(ChangeQueue::takeOthers, batchBytes));
            planUpkeep();
            synchronized (this) {
                if (queue.isEmpty()) {
                    if (closing) {
                        break;
                    }
                    draining = false;
                    return;
                }
            }
        }
        shutDown();
    }

    private synchronized List<Change> take(BiFunction<ChangeQueue, Long, List<Change>> taker, long batchBytes) {
        return taker.apply(queue, batchBytes);
    }

    private void perform(List<Change> batch) {
        if (batch.isEmpty()) {
            return;
        }
        StorageException failure = attempt(() -> commit(batch));
        for (Change change : batch) {
            if (failure == null) {
                change.done().complete(null);
            } else {
                change.done().completeExceptionally(failure);
            }
        }
    }

    private void commit(List<Change> changes) throws IOException {
        if (changes.getFirst() instanceof Change.Task task) {
            task.work().run();
            return;
        }
        Committer.Batch batch = engine.committer().startBatch();
        for (Change change : changes) {
            try {
                if (change instanceof Change.Put put) {
                    batch.put(put.address(), put.part(), put.data(), put.writerGeneration());
                } else if (change instanceof Change.Delete delete) {
                    batch.delete(delete.address(), delete.parts());
                }
            } catch (StorageException refusal) {
                change.done().completeExceptionally(refusal);
            }
        }
        batch.commit();
    }

    /** Runs work, and gives its failure if any. Only a refusal or a lack of space leaves the disk in service. */
    private @Nullable StorageException attempt(Change.Work work) {
        try {
            service.require();
            try {
                work.run();
            } catch (TableException damage) {
                engine.indexes().rebuild(damage);
                work.run();
            } catch (NoSpaceException full) {
                if (!engine.space().spendSomeBallast()) {
                    throw full;
                }
                work.run();
            }
            return null;
        } catch (StorageException refusal) {
            return refusal;
        } catch (NoSpaceException full) {
            return service.refusal(Fault.FULL, "is full", full);
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            return service.fail(failure);
        }
    }

    private void planUpkeep() {
        long appended = engine.appendedBytes();
        if (appended - appendedAtFlush >= indexFlushBytes && flushing.compareAndSet(false, true)) {
            appendedAtFlush = appended;
            scheduler.execute(this::flushIndex);
        }
        if (appended > appendedAtRosterSave && rosterAlarm == null) {
            rosterAlarm = scheduler.schedule(ROSTER_DELAY, () -> inBackground(upkeep(this::saveRoster)));
        }
        if (engine.owesMarker() && markerAlarm == null) {
            markerAlarm = scheduler.schedule(MARKER_DELAY, () -> inBackground(upkeep(this::writeMarker)));
        }
    }

    private void writeMarker() throws IOException {
        markerAlarm = null;
        engine.writeMarker();
    }

    private void saveRoster() throws IOException {
        rosterAlarm = null;
        appendedAtRosterSave = engine.appendedBytes();
        engine.ledger().save(UnaryOperator.identity());
    }

    private void flushIndex() {
        int rebuilds = engine.indexes().rebuilds();
        try {
            service.require();
            engine.indexes().flush();
        } catch (TableException damage) {
            inBackground(repairIndex(rebuilds, damage));
        } catch (IOException | StorageException failure) {
            LOG.debug("The index was not flushed", failure);
        } finally {
            flushing.set(false);
        }
    }

    private void shutDown() {
        Stream.of(rosterAlarm, markerAlarm).filter(Objects::nonNull).forEach(Scheduler.Alarm::cancel);
        StorageException failure = attempt(engine::seal);
        if (failure != null) {
            LOG.debug("The segments were not sealed, so the next start recovers them", failure);
        }
        service.end();
        try {
            engine.close();
        } finally {
            closed.complete(null);
        }
    }

    /** A failure that matters has taken the disk out of service, and was logged then. */
    private static void inBackground(CompletableFuture<Void> upkeep) {
        Futures.onOutcome(upkeep, _ -> {}, failure -> LOG.debug("Upkeep was not done", failure));
    }
}

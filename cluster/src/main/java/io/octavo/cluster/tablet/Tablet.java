package io.octavo.cluster.tablet;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Routine;
import io.octavo.cluster.checkpoint.Checkpoint;
import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.table.Rows;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.TableException;
import io.octavo.storage.vdisk.GroupId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One generation of a tablet, running. Changes are serializable, and are answered once synced at full quorum. Reads see
 * acknowledged changes only, and all of those. Once the generation has ended, every call fails.
 */
public final class Tablet {
    private final Tenure tenure;
    private final LocalState state;
    private final Sequencer sequencer;
    private final Checkpointer checkpointer;
    private final CompletableFuture<StorageException> closed;

    Tablet(Tenure tenure, LocalState state, Sequencer sequencer, Checkpointer checkpointer, Executor fileThreads) {
        this.tenure = tenure;
        this.state = state;
        this.sequencer = sequencer;
        this.checkpointer = checkpointer;
        closed = sequencer
                .ended()
                .thenCompose(reason -> checkpointer
                        .stop(reason)
                        .thenCompose(_ -> sequencer.idle())
                        .thenCompose(_ -> state.close(fileThreads))
                        .thenApply(_ -> reason));
    }

    /** Takes a new generation, recovers the history, and seals it. */
    public static CompletableFuture<Tablet> boot(TabletServices services, TabletId id) {
        return boot(services, id, null);
    }

    /** The same for a tablet that begins as a copy of its parent, if it has no history yet. */
    static CompletableFuture<Tablet> boot(TabletServices services, TabletId id, Birth.@Nullable Source parent) {
        return services.authority().acquire(id).thenCompose(tenure -> new Boot(services, tenure, parent).run());
    }

    public TabletId id() {
        return tenure.tablet();
    }

    public int generation() {
        return tenure.generation();
    }

    /**
     * Runs a change, which must be short. The future fails with what the change threw, and nothing has changed; or with a
     * {@link StorageException}, and the change may yet appear in the next generation.
     */
    public <R> CompletableFuture<R> change(Function<Transaction, R> change) {
        return sequencer.submit(change);
    }

    /** The same, but it does not wait long for full disks or a lapsed lease. It may still take effect, in its turn. */
    public <R> CompletableFuture<R> changeOrGiveUp(Function<Transaction, R> change) {
        return tenure.lease().holds() ? sequencer.submit(new Outcome<>(change, true)) : failedFuture(tenure.lapse());
    }

    /** Runs a short query on one snapshot, on the caller's thread. */
    public <R> R read(Function<Rows, R> query) {
        if (sequencer.ended().isDone()) {
            throw sequencer.ended().join();
        }
        try {
            return state.read(query);
        } catch (TableException failure) {
            sequencer.end(failure);
            throw new StorageException(Fault.UNAVAILABLE, "tablet " + id() + " is reloading its table", failure);
        } finally {
            // A refusal that the query throws is an answer too.
            tenure.checkLease();
        }
    }

    /** Spares a read if an equal question has found something since the last change. */
    public <T> Optional<T> recall(Object question, Supplier<Optional<T>> read) {
        if (sequencer.ended().isDone()) {
            throw sequencer.ended().join();
        }
        Optional<T> found = state.findings().recall(question, read);
        tenure.checkLease();
        return found;
    }

    /** Completes when the reads that are in progress now have returned. */
    public CompletableFuture<Void> olderReadsDone() {
        return state.olderReadsDone();
    }

    public FreshLayer fresh() {
        return state.fresh();
    }

    /** Throws once the generation has ended, since a later one may have built on a checkpoint that was in doubt. */
    public Foundation foundation() {
        Foundation foundation = checkpointer.foundation();
        return read(_ -> foundation);
    }

    /** Whether the generation runs, and has its lease. */
    public boolean isServing() {
        return !ended().isDone() && tenure.lease().holds();
    }

    /** Whether changes have long been stuck in its table. */
    boolean isStalled() {
        return sequencer.isStalled();
    }

    /** Where this generation writes its journal. */
    public GroupId journalGroup() {
        return tenure.journalGroups().getLast();
    }

    /** About how large its table is: the last checkpoint, and the rows written since. */
    public long tableBytes() {
        return checkpointer.tableBytes();
    }

    /** See {@link Table#rowBytes}. */
    public long rowBytes() {
        return state.use(Table::rowBytes);
    }

    /** The bytes of all the rows that this generation has written. */
    public long writtenBytes() {
        return checkpointer.writtenBytes();
    }

    /** Rewrites the table without the traces of removed rows. Blocks. */
    public void compact() {
        state.use(table -> {
            table.compact();
            return table;
        });
        checkpointSoon();
    }

    /** Completes with a checkpoint that holds every change acknowledged so far. */
    public CompletableFuture<Manifest> checkpoint() {
        return checkpointer.next().thenApply(Checkpoint::manifest);
    }

    /** The changes from now on. With those, a later {@link #export} stays up to date. */
    public Feed follow(long waitingBytesMax) {
        return state.follow(waitingBytesMax, ended());
    }

    /** Creates a folder that opens as a copy of the table, and shares its files where it can. Blocks. */
    public void export(Path folder) {
        try {
            Files.createDirectories(folder.getParent());
        } catch (IOException failure) {
            throw new TableException("cannot create " + folder.getParent(), failure);
        }
        state.export(folder);
    }

    /** Starts routines, and stops them when the generation ends. */
    public void runWhileServing(List<Routine> routines) {
        routines.forEach(Routine::start);
        var _ = ended().thenCompose(
                        _ -> Futures.all(routines.stream().map(Routine::stop).toList()));
    }

    public void checkpointSoon() {
        checkpointer.hasten(false);
    }

    /** Soon stores the whole table anew, because a blob of its foundation is lost. */
    public void checkpointAfresh() {
        checkpointer.hasten(true);
    }

    /** Ends the generation. Changes in flight fail, and may or may not be kept. */
    public void stop(String reason) {
        sequencer.end(new StorageException(Fault.UNAVAILABLE, reason));
    }

    /** Completes, with the reason, when the generation has ended. */
    public CompletableFuture<StorageException> ended() {
        return sequencer.ended();
    }

    /** Completes, with the same reason, when the local files are free for another generation. */
    public CompletableFuture<StorageException> closed() {
        return closed;
    }
}

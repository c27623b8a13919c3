package io.octavo.cluster.tablet;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.checkpoint.Checkpoint;
import io.octavo.cluster.checkpoint.CheckpointRestore;
import io.octavo.cluster.checkpoint.CheckpointUpload;
import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.cluster.journal.Bookmarks;
import io.octavo.cluster.journal.Entry;
import io.octavo.cluster.journal.History;
import io.octavo.cluster.journal.JournalWriter;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.TableException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Starts a generation: fence and recover the history, rebuild the local state from the latest checkpoint and the entries
 * after it, seal, wait out the previous owner, serve. The seal comes after the rebuild, so that a history that cannot be
 * read fails the boot without being made final.
 */
final class Boot {
    private final TabletServices services;
    private final Tenure tenure;
    private final Bequest.@Nullable Source parent;
    private final Path folder;

    Boot(TabletServices services, Tenure tenure, Bequest.@Nullable Source parent) {
        this.parent = parent;
        this.services = services;
        this.tenure = tenure;
        folder = services.folderOf(tenure.tablet());
    }

    CompletableFuture<Tablet> run() {
        return History.recover(services.blobs(), tenure.journalGroups(), tenure.fence())
                .thenCompose(history -> {
                    if (history.isEmpty() && tenure.started()) {
                        throw new StorageException(
                                Fault.LOST,
                                "tablet " + tenure.tablet() + " has run before, but the disks hold no journal of it");
                    }
                    if (history.isEmpty() && parent != null) {
                        return parent.get().thenCompose(bequest -> inherit(history, bequest));
                    }
                    return Checkpoint.load(services.blobs(), history.bookmarks().checkpoint())
                            .thenCompose(checkpoint -> restore(checkpoint.manifest())
                                    .thenCompose(table -> start(history, checkpoint, table)));
                });
    }

    /** The seal names a checkpoint that shares no blob with the parent's. Until it is synced, the child is not born. */
    private CompletableFuture<Tablet> inherit(History empty, Bequest bequest) {
        return restore(bequest.manifest())
                .exceptionallyCompose(failure -> failedFuture(new StorageException(
                        Fault.UNAVAILABLE,
                        "the checkpoint of its parent cannot be read: "
                                + Futures.cause(failure).getMessage(),
                        failure)))
                .thenComposeAsync(
                        table -> Futures.attempt(() -> storeFirst(table, bequest))
                                .whenCompleteAsync(
                                        (_, failure) -> {
                                            if (failure != null) {
                                                table.close();
                                            }
                                        },
                                        services.scheduler())
                                .thenCompose(
                                        first -> start(empty.startingWith(requireNonNull(first.blob())), first, table)),
                        services.scheduler());
    }

    private CompletableFuture<Checkpoint> storeFirst(Table table, Bequest bequest) {
        Path export = folder.resolve("export");
        table.write(bequest.first());
        services.tables().destroy(export);
        table.export(export);
        CheckpointUpload upload = new CheckpointUpload(
                services.blobs(),
                services.scheduler(),
                tenure.tablet(),
                new Position(tenure.generation(), 0),
                services.background().progress(Progress.Unit.BYTES));
        return upload.store(export, Position.FIRST, Map.of())
                .whenCompleteAsync((_, _) -> services.tables().destroy(export), services.scheduler());
    }

    private CompletableFuture<Table> restore(Manifest manifest) {
        Path tableFolder = folder.resolve("table");
        CheckpointRestore restore = new CheckpointRestore(services.blobs(), services.scheduler(), tableFolder);
        return restore.restore(manifest)
                .exceptionallyComposeAsync(
                        failure -> {
                            if (!(Futures.cause(failure) instanceof TableException)) {
                                return failedFuture(failure);
                            }
                            services.tables().destroy(tableFolder);
                            return restore.restore(manifest);
                        },
                        services.scheduler())
                .thenApplyAsync(_ -> services.tables().open(tableFolder), services.scheduler());
    }

    private CompletableFuture<Tablet> start(History history, Checkpoint checkpoint, Table table) {
        LocalState state = new LocalState(table, history.bookmarks().flushedEnd());
        return history.replay(checkpoint.manifest().replayFrom(), services.scheduler(), state::apply)
                .thenCompose(_ -> JournalWriter.seal(
                        services.blobs(), tenure.journalGroups().getLast(), tenure.fence(), history))
                .thenCompose(journal ->
                        awaitTenure().thenApply(_ -> assemble(state, journal, history.bookmarks(), checkpoint)))
                .exceptionallyCompose(
                        failure -> state.close(services.scheduler()).thenCompose(_ -> failedFuture(failure)));
    }

    private CompletableFuture<Void> awaitTenure() {
        CompletableFuture<Void> noted =
                tenure.started() ? Futures.done() : services.authority().markStarted(tenure.tablet());
        return noted.thenCompose(_ -> tenure.lease().begun());
    }

    private Tablet assemble(LocalState state, JournalWriter journal, Bookmarks bookmarks, Checkpoint checkpoint) {
        state.apply(journal.confirmed(), new Entry(journal.confirmed(), bookmarks, List.of(), Bytes.EMPTY));
        Sequencer sequencer = new Sequencer(tenure, state, journal, bookmarks, services.scheduler());
        Checkpointer checkpointer =
                new Checkpointer(services, tenure, state, sequencer, journal, checkpoint, folder.resolve("export"));
        checkpointer.start();
        return new Tablet(tenure, state, sequencer, checkpointer, services.scheduler());
    }
}

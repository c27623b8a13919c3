package io.octavo.cluster.tablet;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.checkpoint.Checkpoint;
import io.octavo.cluster.checkpoint.CheckpointRestore;
import io.octavo.cluster.journal.Bookmarks;
import io.octavo.cluster.journal.Entry;
import io.octavo.cluster.journal.History;
import io.octavo.cluster.journal.JournalWriter;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Table;
import java.nio.file.Path;
import java.util.List;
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
    private final Birth.@Nullable Source parent;
    private final Path tableFolder;
    private final Path exportFolder;

    Boot(TabletServices services, Tenure tenure, Birth.@Nullable Source parent) {
        this.parent = parent;
        this.services = services;
        this.tenure = tenure;
        Path folder = services.folderOf(tenure.tablet());
        tableFolder = folder.resolve("table");
        exportFolder = folder.resolve("export");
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
                        return parent.prepare(tenure, tableFolder, exportFolder)
                                .thenCompose(birth -> start(
                                        history.startingWith(requireNonNull(
                                                birth.checkpoint().blob())),
                                        birth.checkpoint(),
                                        birth.table(),
                                        birth.rest()));
                    }
                    CheckpointRestore restore =
                            new CheckpointRestore(services.blobs(), services.scheduler(), tableFolder);
                    return Checkpoint.load(services.blobs(), history.bookmarks().checkpoint())
                            .thenCompose(checkpoint -> restore.open(checkpoint.manifest(), services.tables())
                                    .thenCompose(table -> start(history, checkpoint, table, List.of())));
                });
    }

    /** @param sealed what the table has beyond its history, and the seal is to carry */
    private CompletableFuture<Tablet> start(
            History history, Checkpoint checkpoint, Table table, List<Mutation> sealed) {
        LocalState state = new LocalState(table, history.bookmarks().flushedEnd());
        return history.replay(checkpoint.manifest().replayFrom(), services.scheduler(), state::apply)
                .thenCompose(_ -> JournalWriter.seal(
                        services.blobs(), tenure.journalGroups().getLast(), tenure.fence(), history, sealed))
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
                new Checkpointer(services, tenure, state, sequencer, journal, checkpoint, exportFolder);
        checkpointer.start();
        return new Tablet(tenure, state, sequencer, checkpointer, services.scheduler());
    }
}

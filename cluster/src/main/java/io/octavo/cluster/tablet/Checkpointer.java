package io.octavo.cluster.tablet;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Routine;
import io.octavo.cluster.checkpoint.Checkpoint;
import io.octavo.cluster.checkpoint.CheckpointUpload;
import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.journal.Entry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.table.TableException;
import io.octavo.storage.vdisk.Marks;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * Keeps the journal short. The order is what makes it safe: store the files, have an entry that names the manifest
 * acknowledged, and only then trim the journal and drop the blobs that the previous checkpoint alone needed.
 */
final class Checkpointer {
    private final TabletServices services;
    private final Tenure tenure;
    private final LocalState state;
    private final Sequencer sequencer;
    private final Path exportFolder;
    private final Routine routine;
    private final AtomicLong journalBytes = new AtomicLong();
    /** Starts at one, so that a checkpoint soon covers what the boot had to replay. */
    private final AtomicLong journalSteps = new AtomicLong(1);

    private Checkpoint latest;
    private Position lastUpload;

    Checkpointer(
            TabletServices services,
            Tenure tenure,
            LocalState state,
            Sequencer sequencer,
            Checkpoint latest,
            Path exportFolder) {
        this.services = services;
        this.tenure = tenure;
        this.state = state;
        this.sequencer = sequencer;
        this.latest = latest;
        this.exportFolder = exportFolder;
        lastUpload = new Position(tenure.generation(), 0);
        routine = new Routine(
                "Checkpointing of tablet " + tenure.tablet(),
                services.scheduler(),
                services.checkpoints().interval(),
                this::step);
    }

    void start() {
        state.onApplied(this::count);
        routine.start();
    }

    CompletableFuture<Void> stop() {
        return routine.stop();
    }

    private void count(Entry entry) {
        if (entry.mutations().isEmpty()) {
            return;
        }
        journalBytes.addAndGet(entry.fresh().length()
                + entry.mutations().stream().mapToLong(Entry::encodedBytes).sum());
        journalSteps.incrementAndGet();
        if (isOverdue()) {
            routine.wake();
        }
    }

    private boolean isOverdue() {
        CheckpointPolicy policy = services.checkpoints();
        return journalBytes.get() >= policy.journalBytes() || journalSteps.get() >= policy.journalSteps();
    }

    private CompletableFuture<Boolean> step() {
        if (journalSteps.get() == 0) {
            return completedFuture(false);
        }
        journalBytes.set(0);
        journalSteps.set(0);
        return Futures.attempt(this::checkpoint).handle((_, failure) -> {
            if (failure == null) {
                return false;
            }
            journalSteps.incrementAndGet();
            if (Futures.cause(failure) instanceof TableException broken) {
                sequencer.end(broken);
            }
            throw new CompletionException(Futures.cause(failure));
        });
    }

    private CompletableFuture<Void> checkpoint() {
        Position replayFrom = state.replayFrom();
        services.tables().destroy(exportFolder);
        state.use(table -> {
            table.export(exportFolder);
            return exportFolder;
        });
        return upload(replayFrom)
                .whenCompleteAsync((_, _) -> services.tables().destroy(exportFolder), services.scheduler())
                .thenCompose(stored -> sequencer.submit(change -> {
                    change.publishCheckpoint(requireNonNull(stored.blob()));
                    return stored;
                }))
                .thenCompose(this::replaceLatest);
    }

    private CompletableFuture<Checkpoint> upload(Position replayFrom) {
        Map<String, Manifest.StoredFile> reusable = latest.manifest().files().stream()
                .filter(file -> services.tables().isImmutable(file.name()))
                .collect(Collectors.toMap(Manifest.StoredFile::name, file -> file));
        lastUpload = lastUpload.next();
        CheckpointUpload upload =
                new CheckpointUpload(services.blobs(), services.scheduler(), tenure.tablet(), lastUpload);
        return upload.store(exportFolder, replayFrom, reusable)
                .exceptionallyCompose(failure ->
                        services.blobs().deleteAll(upload.written()).thenCompose(_ -> failedFuture(failure)));
    }

    private CompletableFuture<Void> replaceLatest(Checkpoint published) {
        Set<BlobRef> unneeded = new LinkedHashSet<>(latest.blobs());
        published.blobs().forEach(unneeded::remove);
        latest = published;
        Marks.Barrier barrier = new Marks.Barrier(
                tenure.tablet(), Channel.JOURNAL, published.manifest().replayFrom());
        return Futures.inTurn(tenure.journalGroups(), group -> services.blobs().raise(group, barrier))
                .thenCompose(_ -> services.blobs().deleteAll(unneeded));
    }
}

package io.octavo.cluster.tablet;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.checkpoint.Checkpoint;
import io.octavo.cluster.checkpoint.CheckpointUpload;
import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.journal.Entry;
import io.octavo.cluster.journal.JournalWriter;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.table.TableException;
import io.octavo.storage.vdisk.Marks;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * Keeps the journal short. The order is what makes it safe: store the files, have an entry that names the manifest
 * acknowledged, and only then trim the journal and drop the blobs that the previous checkpoint alone needed.
 */
final class Checkpointer {
    /** A checkpoint takes more room than fewer entries than this give back. */
    private static final int EARLY_STEPS_MIN = 32;

    /** The least that an entry takes when all its disks share a device: a block on each. */
    private static final int STEP_BYTES = 32 << 10;
    /** The checkpoint that the journal names, and the position before which no other upload can come to be named. */
    private record Published(Checkpoint checkpoint, Position barrier) {}

    private final TabletServices services;
    private final JournalWriter journal;
    private final Progress progress;
    private final Tenure tenure;
    private final LocalState state;
    private final Sequencer sequencer;
    private final Path exportFolder;
    private final Routine routine;
    private final Demand<Checkpoint> demand = new Demand<>();
    private final AtomicLong writtenBytes = new AtomicLong();
    private final AtomicLong journalBytes = new AtomicLong();
    /** Starts at one, so that a checkpoint soon covers what the boot had to replay. */
    private final AtomicLong journalSteps = new AtomicLong(1);

    private final AtomicBoolean distrustsStored = new AtomicBoolean();
    private volatile Published published;
    private volatile long writtenBytesCovered;
    private Position lastUpload;

    Checkpointer(
            TabletServices services,
            Tenure tenure,
            LocalState state,
            Sequencer sequencer,
            JournalWriter journal,
            Checkpoint latest,
            Path exportFolder) {
        this.services = services;
        this.tenure = tenure;
        this.state = state;
        this.sequencer = sequencer;
        this.journal = journal;
        this.exportFolder = exportFolder;
        // A child has stored checkpoints in the generation of its birth already.
        BlobRef manifest = latest.blob();
        lastUpload = Collections.max(List.of(
                new Position(tenure.generation(), 0),
                manifest == null ? Position.FIRST : manifest.id().position()));
        published = new Published(latest, lastUpload);
        progress = services.background().progress(Progress.Unit.BYTES);
        routine = services.background()
                .urgentRoutine(
                        "Checkpoint of tablet " + tenure.tablet(),
                        services.checkpoints().interval(),
                        progress,
                        this::step);
    }

    void start() {
        state.onApplied(this::count);
        routine.start();
    }

    CompletableFuture<Void> stop(StorageException reason) {
        demand.end(reason);
        return routine.stop();
    }

    CompletableFuture<Checkpoint> next() {
        CompletableFuture<Checkpoint> next = demand.ask();
        hasten(false);
        return next;
    }

    long tableBytes() {
        long stored = published.checkpoint.blobs().stream()
                .mapToLong(blob -> blob.id().size())
                .sum();
        return stored + writtenBytes.get() - writtenBytesCovered;
    }

    long writtenBytes() {
        return writtenBytes.get();
    }

    /** The entries are read first: they are trimmed only after the checkpoint that stands in for them is in place. */
    Foundation foundation() {
        List<BlobRef> entries = journal.entries();
        Published now = published;
        return new Foundation(
                Stream.concat(entries.stream(), now.checkpoint.blobs().stream()).toList(),
                now.checkpoint.manifest().replayFrom(),
                now.barrier);
    }

    /** Makes a checkpoint now, and with {@code afresh} one that shares no blob with those before it. */
    void hasten(boolean afresh) {
        distrustsStored.compareAndSet(false, afresh);
        journalSteps.incrementAndGet();
        routine.wake();
    }

    private void count(Entry entry) {
        if (entry.mutations().isEmpty()) {
            return;
        }
        long rowBytes =
                entry.mutations().stream().mapToLong(Entry::encodedBytes).sum();
        writtenBytes.addAndGet(rowBytes);
        journalBytes.addAndGet(entry.fresh().length() + rowBytes);
        journalSteps.incrementAndGet();
        if (isOverdue()) {
            routine.wake();
        }
    }

    private boolean isOverdue() {
        CheckpointPolicy policy = services.checkpoints();
        return journalBytes.get() >= policy.journalBytes()
                || journalSteps.get() >= policy.journalSteps()
                || outgrowsItsRoom();
    }

    /** Whether the journal could not grow by as much again. */
    private boolean outgrowsItsRoom() {
        long steps = journalSteps.get();
        return steps >= EARLY_STEPS_MIN
                && steps * STEP_BYTES + 2 * journalBytes.get()
                        >= services.blobs()
                                .roomForChanges(tenure.journalGroups().getLast());
    }

    private CompletableFuture<Boolean> step() {
        if (journalSteps.get() == 0) {
            return completedFuture(false);
        }
        journalBytes.set(0);
        journalSteps.set(0);
        long covered = writtenBytes.get();
        return demand.serve(this::checkpoint).handle((_, failure) -> {
            progress.expect(0);
            if (failure == null) {
                writtenBytesCovered = covered;
                return false;
            }
            journalSteps.incrementAndGet();
            if (Futures.cause(failure) instanceof TableException broken) {
                if (broken.isForLackOfSpace()) {
                    throw new StorageException(Fault.FULL, String.valueOf(broken.getMessage()), broken);
                }
                sequencer.end(broken);
            }
            throw new CompletionException(Futures.cause(failure));
        });
    }

    private CompletableFuture<Checkpoint> checkpoint() {
        Position replayFrom = state.replayFrom();
        services.tables().destroy(exportFolder);
        state.export(exportFolder);
        return upload(replayFrom)
                .whenCompleteAsync((_, _) -> services.tables().destroy(exportFolder), services.scheduler())
                .thenCompose(stored -> sequencer.submit(change -> {
                    change.publishCheckpoint(requireNonNull(stored.blob()));
                    return stored;
                }))
                .thenCompose(stored -> replaceLatest(stored).thenApply(_ -> stored));
    }

    private CompletableFuture<Checkpoint> upload(Position replayFrom) {
        boolean afresh = distrustsStored.getAndSet(false);
        Map<String, Manifest.StoredFile> reusable =
                afresh ? Map.of() : published.checkpoint.manifest().immutableFiles(services.tables());
        lastUpload = lastUpload.next();
        CheckpointUpload upload = new CheckpointUpload(
                services.blobs(), services.tables(), services.scheduler(), tenure.tablet(), lastUpload, progress);
        return upload.store(exportFolder, replayFrom, reusable);
    }

    private CompletableFuture<Void> replaceLatest(Checkpoint latest) {
        Set<BlobRef> unneeded = published.checkpoint.blobsNotIn(latest);
        published = new Published(latest, lastUpload.next());
        journal.trim(latest.manifest().replayFrom());
        Marks.Barrier barrier = new Marks.Barrier(
                tenure.tablet(), Channel.JOURNAL, latest.manifest().replayFrom());
        return Futures.inTurn(tenure.journalGroups(), group -> services.blobs().raise(group, barrier))
                .thenCompose(_ -> services.blobs().deleteAll(unneeded));
    }
}

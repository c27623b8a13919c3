package io.octavo.cluster.split;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.checkpoint.Checkpoint;
import io.octavo.cluster.checkpoint.CheckpointUpload;
import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.cluster.journal.Entry;
import io.octavo.cluster.tablet.Birth;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import io.octavo.storage.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The table of a child before its first seal, and the checkpoints of it. No journal names those, so they can be dropped
 * at any time; what a crash leaves of them lies under the barrier of the generation that is born. For one thread at a time.
 */
final class Cradle {
    private final TabletServices services;
    private final Tenure tenure;
    private final Table table;
    private final Path exportFolder;
    private final long restBytesMax;

    /** What has been written since the last checkpoint began, unless that is more than a seal should carry. */
    private final NavigableMap<Bytes, Mutation> rest = new TreeMap<>();

    private long unstoredBytes;
    private Position nextUpload;
    private @Nullable CheckpointUpload upload;
    private CompletableFuture<?> storing = Futures.done();
    private volatile Checkpoint stored = new Checkpoint(null, Manifest.NONE);

    Cradle(TabletServices services, Tenure tenure, Table table, Path exportFolder, long restBytesMax) {
        this.services = services;
        this.tenure = tenure;
        this.table = table;
        this.exportFolder = exportFolder;
        this.restBytesMax = restBytesMax;
        nextUpload = new Position(tenure.generation(), 0);
    }

    /** Runs the work that makes the table the child's. If that fails, the table is closed and its blobs are dropped. */
    CompletableFuture<Birth> raise(Supplier<CompletableFuture<?>> work) {
        return Futures.attempt(() -> work.get().thenApply(_ -> this))
                .thenComposeAsync(
                        _ -> stored.blob() == null || unstoredBytes > restBytesMax ? store() : Futures.done(),
                        services.scheduler())
                .thenApply(_ -> new Birth(table, stored, List.copyOf(rest.values())))
                .exceptionallyCompose(failure -> discard().thenCompose(_ -> failedFuture(failure)));
    }

    Rows rows() {
        return table;
    }

    void write(List<Mutation> mutations) {
        table.write(mutations);
        unstoredBytes += mutations.stream().mapToLong(Entry::encodedBytes).sum();
        if (unstoredBytes > restBytesMax) {
            rest.clear();
        } else {
            mutations.forEach(mutation -> rest.put(mutation.key(), mutation));
        }
    }

    long unstoredBytes() {
        return unstoredBytes;
    }

    /** Blocks for the export. The table may be written while the files are stored, but not stored again. */
    CompletableFuture<Void> store() {
        services.tables().destroy(exportFolder);
        table.export(exportFolder);
        rest.clear();
        unstoredBytes = 0;

        CheckpointUpload next = new CheckpointUpload(
                services.blobs(),
                services.tables(),
                services.scheduler(),
                tenure.tablet(),
                nextUpload,
                services.background().progress(Progress.Unit.BYTES));
        upload = next;
        nextUpload = nextUpload.next();
        Checkpoint last = stored;
        CompletableFuture<Void> replaced = next.store(
                        exportFolder, Position.FIRST, last.manifest().immutableFiles(services.tables()))
                .thenApply(latest -> stored = latest)
                .whenCompleteAsync((_, _) -> services.tables().destroy(exportFolder), services.scheduler())
                .thenCompose(latest -> services.blobs().deleteAll(last.blobsNotIn(latest)));
        storing = replaced;
        return replaced;
    }

    /** A sweep finds the blobs that cannot be dropped now. */
    private CompletableFuture<?> discard() {
        if (upload != null) {
            upload.cancel();
        }
        return storing.handleAsync(
                        (_, _) -> {
                            table.close();
                            return stored.blobs();
                        },
                        services.scheduler())
                .thenCompose(services.blobs()::deleteAll)
                .handle((_, _) -> this);
    }
}

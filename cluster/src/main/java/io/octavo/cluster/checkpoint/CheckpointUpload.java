package io.octavo.cluster.checkpoint;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.TableException;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Stores the files of one exported table, a section at a time. Its blobs share a position and differ in the cookie.
 *
 * <p>The local files may have rotted, and the checkpoint is about to replace the only other copy of their rows. Each is
 * verified after it has been read, so that no damage can come between the two.
 */
public final class CheckpointUpload {
    private static final int SECTION_BYTES = 4 << 20;

    private final BlobStore blobs;
    private final Tables tables;
    private final Executor fileThreads;
    private final TabletId tablet;
    private final Position position;
    private final Progress progress;
    private final List<BlobRef> written = new ArrayList<>();
    private volatile boolean cancelled;

    public CheckpointUpload(
            BlobStore blobs,
            Tables tables,
            Executor fileThreads,
            TabletId tablet,
            Position position,
            Progress progress) {
        this.progress = progress;
        this.blobs = blobs;
        this.tables = tables;
        this.fileThreads = fileThreads;
        this.tablet = tablet;
        this.position = position;
    }

    /**
     * Stores the files in a folder, except the {@code reusable} ones that are already stored, and then the manifest. If that
     * fails, it drops what it has written. A damaged file is a {@link TableException}.
     */
    public CompletableFuture<Checkpoint> store(
            Path folder, Position replayFrom, Map<String, Manifest.StoredFile> reusable) {
        List<Manifest.StoredFile> files = new ArrayList<>();
        List<Path> paths = LocalFiles.list(folder);
        progress.expect(paths.stream()
                .filter(path -> !reusable.containsKey(path.getFileName().toString()))
                .mapToLong(LocalFiles::size)
                .sum());
        return Futures.inTurn(paths, path -> {
                    Manifest.StoredFile stored = reusable.get(path.getFileName().toString());
                    return (stored == null ? storeFile(path) : completedFuture(stored)).thenAccept(files::add);
                })
                .thenRunAsync(() -> tables.verifyListing(folder), fileThreads)
                .thenCompose(_ -> {
                    Manifest manifest = new Manifest(replayFrom, files);
                    return put(manifest.encode()).thenApply(blob -> new Checkpoint(blob, manifest));
                })
                .exceptionallyCompose(failure -> blobs.deleteAll(written).thenCompose(_ -> failedFuture(failure)));
    }

    /** Makes it fail at its next blob. For any thread. */
    public void cancel() {
        cancelled = true;
    }

    private CompletableFuture<Manifest.StoredFile> storeFile(Path path) {
        List<Manifest.Section> sections = new ArrayList<>();
        return Futures.repeat(() -> CompletableFuture.supplyAsync(() -> readSection(path, sections.size()), fileThreads)
                        .thenCompose(bytes -> {
                            int crc32c = bytes.crc32c();
                            return bytes.isEmpty()
                                    ? completedFuture(false)
                                    : put(bytes).thenApply(blob -> sections.add(new Manifest.Section(blob, crc32c)));
                        }))
                .thenApply(_ -> new Manifest.StoredFile(path.getFileName().toString(), sections));
    }

    /** Empty after the last section, and only if the file is sound. */
    private Bytes readSection(Path path, int index) {
        Bytes bytes = LocalFiles.read(path, (long) index * SECTION_BYTES, SECTION_BYTES);
        if (bytes.isEmpty() && tables.isImmutable(path.getFileName().toString())) {
            tables.verifyFile(path);
        }
        return bytes;
    }

    private CompletableFuture<BlobRef> put(Bytes bytes) {
        if (cancelled) {
            return failedFuture(new StorageException(Fault.UNAVAILABLE, "the checkpoint is no longer wanted"));
        }
        BlobId id = new BlobId(
                tablet, Channel.CHECKPOINTS, position, written.size(), CrcMode.WHOLE_PART, bytes.length(), 0);
        BlobRef blob = new BlobRef(id, blobs.chooseGroup());
        written.add(blob);
        return blobs.put(blob, bytes)
                .thenRun(() -> progress.advance(bytes.length()))
                .thenApply(_ -> blob);
    }
}
